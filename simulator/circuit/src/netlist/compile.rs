//! From a diagram to a netlist.

use std::collections::{BTreeMap, HashMap};

use unosim_units::Volts;

use super::sets::Sets;
use super::{Net, Netlist, PART_LIMIT, Placed, checks};
use crate::{Diagram, End, Finding, Gravity, Kind, Leg, Part, Role, Settings};

/// A place that a wire can end at.
#[derive(PartialEq, Eq, Hash)]
enum Point<'a> {
    Strip(&'a str, String),
    Rail(u64),
    Wireless(&'static str),
    Monitor(&'static str),
}

/// The serial monitor, which no diagram declares.
const MONITOR: &str = "$serialMonitor";
const MONITOR_LEGS: [&str; 2] = ["RX", "TX"];

struct Compiler<'a> {
    /// Each id's place in `parts`, unless its kind is lacking.
    ids: BTreeMap<&'a str, Option<usize>>,
    /// Until the end, their `nets` are members of `sets`.
    parts: Vec<Placed>,
    named: HashMap<Point<'a>, usize>,
    /// The voltage of each set that is a rail, by its first member.
    rails: BTreeMap<usize, Volts>,
    sets: Sets,
    findings: Vec<Finding>,
}

impl Netlist {
    /// Compiles a diagram whose parts are of these kinds, or of their own.
    pub fn compile(diagram: Diagram, kinds: &[&'static Kind]) -> Result<Self, Finding> {
        let mut compiler = Compiler {
            ids: BTreeMap::new(),
            parts: Vec::new(),
            named: HashMap::new(),
            rails: BTreeMap::new(),
            sets: Sets::new(0),
            findings: Vec::new(),
        };
        diagram.parts().iter().try_for_each(|part| compiler.place(part, kinds))?;
        for wire in diagram.wires() {
            if let [Some(from), Some(to)] = wire.ends.each_ref().map(|end| compiler.end(end)) {
                compiler.join(from, to, wire.ends[0].place.0);
            }
        }
        let Compiler { parts, named, rails, sets, findings, .. } = compiler;
        let (net_of, count) = sets.numbered();
        let mut nets = vec![Net::default(); count];
        for (point, volts) in rails {
            nets[net_of[point]].rail = Some(volts);
        }
        let (mut board, mut devices) = (None, Vec::new());
        for mut part in parts {
            for (index, net) in part.nets.iter_mut().enumerate() {
                *net = net_of[*net];
                match part.kind.legs[index].role {
                    Role::Pin(number) => nets[*net].pins |= 1 << (number % 32),
                    _ if part.kind.is_device() => {
                        nets[*net].legs.push((devices.len(), Leg::at(index)))
                    }
                    _ => {}
                }
            }
            if part.kind.is_device() {
                devices.push(part);
            } else if part.kind.is_board() {
                board = Some(part);
            }
        }
        let board = board.ok_or_else(|| no_board(&findings, kinds))?;
        let monitor = MONITOR_LEGS.map(|leg| Some(net_of[*named.get(&Point::Monitor(leg))?]));
        let mut netlist =
            Self { diagram, board, parts: devices, nets, monitor, findings, file: None };
        checks::check(&mut netlist)?;
        Ok(netlist)
    }
}

fn no_board(findings: &[Finding], kinds: &[&'static Kind]) -> Finding {
    let boards = kinds.iter().filter(|kind| kind.is_board());
    let boards: Vec<_> = boards.map(|kind| *kind.types.first().unwrap_or(&kind.name)).collect();
    let help = format!("add a `{}`", boards.join("` or a `"));
    // Most often the board is one that unosim lacks.
    match findings.iter().find(|it| it.gravity == Gravity::UnknownKind) {
        Some(it) => {
            Finding::fatal(format!("{}, and the diagram has no board", it.message)).at(it.offset)
        }
        None => Finding::fatal("the diagram has no board"),
    }
    .help(help)
}

impl<'a> Compiler<'a> {
    fn place(&mut self, part: &'a Part, kinds: &[&'static Kind]) -> Result<(), Finding> {
        let (id, kind) = (part.id(), part.kind(kinds));
        if self.ids.contains_key(id) {
            let finding = Finding::new(Gravity::Invalid, format!("the id `{id}` is taken"));
            let help = "choose another; till then its wires go to the first part of that id";
            self.findings.push(finding.at(part.place_of_id.0).help(help));
            return Ok(());
        }
        self.ids.insert(id, kind.map(|_| self.parts.len()));
        let Some(kind) = kind else {
            let name = part.type_name();
            let finding =
                Finding::new(Gravity::UnknownKind, format!("unosim has no part `{name}`"));
            let known = kinds.iter().flat_map(|kind| kind.types).copied();
            self.findings.push(finding.at(part.place_of_type.0).among(name, known));
            return Ok(());
        };
        let fatal = |message: String| Err(Finding::fatal(message).at(part.place_of_type.0));
        if kind.is_board() && self.parts.iter().any(|it| it.kind.is_board()) {
            return fatal("unosim simulates one board at a time".into());
        }
        if kind.is_device()
            && self.parts.iter().filter(|it| it.kind.is_device()).count() == PART_LIMIT
        {
            return fatal(format!("this passes the limit of {PART_LIMIT} parts"));
        }
        let settings = Settings::read(kind, part, &mut self.findings);
        let nets = kind.legs.iter().map(|leg| match leg.role {
            Role::Rail(_) if !settings.text("voltage").is_empty() => {
                self.rail(Volts(settings.number("voltage")))
            }
            Role::Rail(volts) => self.rail(volts),
            Role::Wireless => self.point(Point::Wireless(leg.name)),
            _ => self.sets.add(),
        });
        let (nets, offset) = (nets.collect(), part.place_of_id.0);
        let id = id.into();
        self.parts.push(Placed {
            id,
            kind,
            settings,
            nets,
            power: 0,
            assumed: 0,
            lenient: 0,
            offset,
        });
        Ok(())
    }

    /// A wire that shorts two rails is left out, so that the rest of the circuit keeps its power.
    fn join(&mut self, from: usize, to: usize, offset: Option<usize>) {
        let [a, b] = [from, to].map(|point| self.rails.get(&self.sets.first(point)).copied());
        if let (Some(a), Some(b)) = (a, b)
            && a != b
        {
            let message = format!(
                "the {} V rail is wired straight to the {} V rail. On a real board that is a short \
                 circuit; here the wire is left out",
                a.0, b.0
            );
            let finding = Finding::new(Gravity::Odd, message).at(offset);
            self.findings.push(finding.help("remove the wire").hazard("short-circuit"));
            return;
        }
        self.sets.join(from, to);
        self.rails.extend(a.or(b).map(|volts| (self.sets.first(from), volts)));
    }

    fn point(&mut self, point: Point<'a>) -> usize {
        *self.named.entry(point).or_insert_with(|| self.sets.add())
    }

    /// Rails of one voltage are one point.
    fn rail(&mut self, volts: Volts) -> usize {
        let point = self.point(Point::Rail((volts.0 + 0.0).to_bits()));
        self.rails.insert(point, volts);
        point
    }

    fn end(&mut self, end: &'a End) -> Option<usize> {
        let (id, name) = end.split();
        let unknown = |message| Finding::new(Gravity::UnknownName, message).at(end.place.0);
        let Some(known) = self.ids.get(id) else {
            if id == MONITOR {
                let leg = MONITOR_LEGS.into_iter().find(|leg| leg.eq_ignore_ascii_case(name));
                return Some(self.point(Point::Monitor(leg?)));
            }
            // Other ids like it are never declared either.
            if !id.starts_with('$') {
                let finding = unknown(format!("there is no part `{id}`"));
                self.findings.push(finding.among(id, self.ids.keys().copied().take(PART_LIMIT)));
            }
            return None;
        };
        let part = &mut self.parts[(*known)?];
        let kind = part.kind;
        if kind.has_strips {
            let strip = name.split('.').next().unwrap_or(name).to_ascii_lowercase();
            return Some(self.point(Point::Strip(id, strip)));
        }
        let only_leg = (!kind.is_device() && kind.legs.len() == 1).then_some(Leg::at(0));
        let Some(leg) = only_leg.or_else(|| kind.leg(name)) else {
            let message = if kind.is_board() {
                format!("the {} board has no pin `{name}`", kind.name)
            } else {
                format!("a {} has no leg `{name}`", kind.name)
            };
            self.findings
                .push(unknown(message).among(name, kind.legs.iter().flat_map(|it| it.names())));
            return None;
        };
        part.settings.wired |= leg.mask();
        Some(part.nets[leg.index()])
    }
}
