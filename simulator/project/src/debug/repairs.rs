//! Correcting the lines and scopes of functions that the optimiser has split or moved.

use std::collections::HashMap;

use super::scopes::{Kind, Scope, Scopes};
use super::{DebugInfo, Line};

impl Scope {
    /// Its name without its class or a template's arguments, on which DWARF and symbols differ.
    fn short_name(&self) -> &str {
        let name = self.name.rsplit("::").next().unwrap_or_default();
        name.split('<').next().unwrap_or_default()
    }

    /// Whether the compiler made it up, to run the constructors of globals.
    pub fn runs_constructors(&self) -> bool {
        self.name.starts_with("_GLOBAL_") || self.name.contains("__static_init")
    }
}

impl Scopes {
    /// Gives a function's split-off part the line of the function.
    pub fn place_parts(&mut self) {
        let heads = self.all.iter().filter(|it| !it.is_part && it.kind != Kind::Block);
        let lines: HashMap<_, _> =
            heads.filter_map(|it| Some((it.short_name().to_owned(), it.declared?))).collect();
        for part in self.all.iter_mut().filter(|it| it.is_part) {
            part.declared = part.declared.or(lines.get(part.short_name()).copied());
        }
    }

    /// An instruction that was moved keeps its line, but may fall into another inlined function's
    /// range. It goes to the nearest copy of the last function that begins above its line.
    pub fn follow_lines(&mut self, rows: &[Option<Line>]) {
        let mut inlined = HashMap::<usize, Vec<usize>>::new();
        let mut outermost = Vec::with_capacity(self.all.len());
        for (index, scope) in self.all.iter().enumerate() {
            outermost.push(scope.parent.map_or(index, |parent| outermost[parent]));
            // A lambda ends before the function around it does.
            if scope.kind != Kind::Block && scope.short_name() != "operator()" {
                inlined.entry(outermost[index]).or_default().push(index);
            }
        }
        for (word, line) in rows.iter().enumerate() {
            let address = word as u32 * 2;
            let function = self.around(address).find(|(_, it)| it.kind != Kind::Block);
            let Some(((index, function), line)) = function.zip(*line) else { continue };
            if function.declared.is_none() || function.runs_constructors() {
                continue;
            }
            let begins = |it: &Scope| it.declared.filter(|at| at.file == line.file && *at <= line);
            let distance = |it: &Scope| {
                let ends = it.code.iter().flat_map(|code| [code.start, code.end]);
                ends.map(|end| end.abs_diff(address)).min()
            };
            let others = inlined.get(&outermost[index]).into_iter().flatten();
            let better = others
                .map(|other| (*other, &self.all[*other]))
                .filter(|(_, it)| begins(it) > begins(function) && !it.runs_constructors())
                .max_by_key(|(_, it)| (begins(it), std::cmp::Reverse(distance(it))));
            if let Some((better, _)) = better {
                self.innermost[word] = Some(better);
            }
        }
    }
}

impl DebugInfo {
    /// Whether the first function is the rest of the second. The compiler splits a function that
    /// may return early, and inlines only its head.
    #[doc(hidden)]
    pub fn continues(&self, part: usize, head: usize) -> bool {
        let (part, head) = (&self.scopes.all[part], &self.scopes.all[head]);
        part.is_part && !head.is_part && part.short_name() == head.short_name()
    }

    /// The byte addresses of the code that [continues](DebugInfo::continues) a function.
    #[doc(hidden)]
    pub fn rest_of(&self, head: usize) -> impl Iterator<Item = u32> {
        let parts = (0..self.scopes.all.len()).filter(move |part| self.continues(*part, head));
        parts.flat_map(|part| &self.scopes.all[part].code).flat_map(|it| it.clone().step_by(2))
    }
}
