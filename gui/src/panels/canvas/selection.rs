//! What the user has chosen to work on.

use super::scene::Scene;

#[derive(Clone, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    /// By their ids, which outlast a change to the diagram.
    Parts(Vec<String>),
    /// By its place in the diagram's wires.
    Wire(usize),
}

impl Selection {
    pub fn of(scene: &Scene, item: usize) -> Self {
        Self::Parts(vec![scene.items[item].id().into()])
    }

    pub fn items(&self, scene: &Scene) -> Vec<usize> {
        let Self::Parts(ids) = self else { return Vec::new() };
        ids.iter().filter_map(|id| scene.find(id)).collect()
    }

    pub fn line(&self, scene: &Scene) -> Option<usize> {
        scene.lines.iter().position(|line| *self == Self::Wire(line.wire))
    }

    /// Adds a part, or takes it out again.
    pub fn toggle(&mut self, id: &str) {
        let mut ids = if let Self::Parts(ids) = std::mem::take(self) { ids } else { Vec::new() };
        match ids.iter().position(|it| it == id) {
            Some(index) => drop(ids.remove(index)),
            None => ids.push(id.into()),
        }
        *self = Self::Parts(ids);
    }
}
