//! What a diagram says about how it looks, and the changes that an editor makes to it.

use serde_json::Value;

use super::{Diagram, End, Part, Place, Wire, scalar};

/// These are for the window's canvas.
#[doc(hidden)]
impl Diagram {
    /// Its parts. Later ones are drawn over earlier ones.
    pub fn parts_mut(&mut self) -> &mut Vec<Part> {
        &mut self.parts
    }

    /// Its wires.
    pub fn wires_mut(&mut self) -> &mut Vec<Wire> {
        &mut self.wires
    }

    /// Whether the two have the same parts and join the same legs, however they are laid out.
    pub fn is_wired_like(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Part, &Part)| {
            (&a.id, &a.type_name, &a.attrs, a.is_drawn)
                == (&b.id, &b.type_name, &b.attrs, b.is_drawn)
        };
        self.parts.len() == other.parts.len()
            && self.parts.iter().zip(&other.parts).all(is_same)
            && self.wires.iter().map(|it| &it.ends).eq(other.wires.iter().map(|it| &it.ends))
    }
}

/// These are for the window's canvas.
#[doc(hidden)]
impl Part {
    /// Its `left`, `top` or `rotate`.
    pub fn number(&self, key: &str) -> Option<f64> {
        let value = self.rest.get(key)?;
        value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).filter(|it| it.is_finite())
    }

    /// Sets its `left`, `top` or `rotate`, to two decimals.
    pub fn set_number(&mut self, key: &str, number: f64) {
        let number = (number * 100.0).round() / 100.0;
        let value = if number.fract() == 0.0 { Value::from(number as i64) } else { number.into() };
        self.rest.insert(key.into(), value);
    }

    /// Whether its author has hidden it.
    pub fn is_hidden(&self) -> bool {
        self.rest.get("hide") == Some(&Value::Bool(true))
    }

    /// A copy with another id.
    pub fn with_id(&self, id: &str) -> Self {
        Self { id: id.into(), ..self.clone() }
    }

    /// Makes it a part of another type.
    pub fn set_type_name(&mut self, type_name: &str) {
        self.type_name = type_name.into();
    }

    /// Gives an attribute its default again.
    pub fn remove_attr(&mut self, name: &str) {
        self.attrs.remove(name);
    }
}

/// These are for the window's canvas.
#[doc(hidden)]
impl Wire {
    /// A wire between two ends, each written `part:leg`.
    pub fn new(from: &str, to: &str, color: &str) -> Self {
        let ends = [from, to].map(End::new);
        Self { ends, rest: vec![color.into(), Value::Array(Vec::new())] }
    }

    /// Its colour. An empty one hides the wire.
    pub fn color(&self) -> String {
        self.rest.first().map_or_else(|| "green".into(), scalar)
    }

    /// Sets its colour.
    pub fn set_color(&mut self, color: &str) {
        self.set(0, color.into());
    }

    /// Its moves, such as `v10`.
    pub fn route(&self) -> Vec<&str> {
        let moves = self.rest.get(1).and_then(Value::as_array).into_iter().flatten();
        moves.filter_map(Value::as_str).collect()
    }

    /// Sets its moves.
    pub fn set_route(&mut self, moves: Vec<String>) {
        self.set(1, moves.into());
    }

    fn set(&mut self, index: usize, value: Value) {
        if self.rest.len() <= index {
            self.rest.resize(index + 1, "green".into());
        }
        self.rest[index] = value;
    }
}

impl End {
    /// An end that is written `part:leg`.
    #[doc(hidden)]
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), place: Place::default() }
    }
}
