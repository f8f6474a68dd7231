//! What the window has to tell the user: hints, errors and news.

use unosim_board::circuit::Hazard;
use unosim_board::hazards::{DENIAL, is_of_wiring};
use unosim_board::{Cycles, Failure, Pin, PinSet, Warning};

use super::file_name;
use crate::model::action::Action;

const MOST_NOTICES: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    News,
    Hint,
    Error,
}

/// What a notice is about, which says when it is out of date.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// Something that the running program did at this time.
    Run(Cycles),
    /// The last attempt to load a program.
    Loading,
    /// The open file has changed under unsaved edits.
    Conflict,
    Drafts,
    /// What is wrong with the open project's diagram.
    Diagram,
    /// The outcome of the user's last order.
    Outcome,
    Other,
}

#[derive(Clone)]
pub struct Notice {
    pub tone: Tone,
    pub topic: Topic,
    pub title: String,
    pub text: String,
    pub hazard: Option<Hazard>,
    /// When it came into view, in egui's seconds.
    pub shown_at: Option<f64>,
    /// A button's label, and what it does.
    pub offer: Option<(&'static str, Action)>,
}

impl Notice {
    pub fn new(tone: Tone, topic: Topic, title: impl ToString, text: impl ToString) -> Self {
        Self {
            tone,
            topic,
            title: title.to_string(),
            text: text.to_string(),
            hazard: None,
            shown_at: None,
            offer: None,
        }
    }

    pub fn error(title: &str, cause: impl ToString) -> Self {
        Self::new(Tone::Error, Topic::Outcome, title, cause)
    }

    pub fn saved(name: &str) -> Self {
        Self::new(Tone::News, Topic::Outcome, format!("Saved {name}"), "")
    }

    pub fn offering(self, label: &'static str, action: Action) -> Self {
        Self { offer: Some((label, action)), ..self }
    }

    /// The pin that it is about.
    pub fn pin(&self) -> Option<Pin> {
        self.hazard.as_ref()?.pin.and_then(Pin::new)
    }

    /// Whether it is news that asks for nothing, and so goes by itself.
    pub fn is_passing(&self) -> bool {
        self.tone == Tone::News && self.offer.is_none()
    }

    /// Floating pins and short circuits come as hazards too.
    pub fn of_warning(at: Cycles, warning: &Warning) -> Option<Self> {
        let is_hazard = warning.hazard_name().is_some();
        (!is_hazard).then(|| Self::new(Tone::Hint, Topic::Run(at), "Take care", warning))
    }

    pub fn of_hazard(at: Cycles, hazard: &Hazard) -> Self {
        let title = match hazard.name {
            "floating-read" => "A floating pin".into(),
            "short-circuit" => "A short circuit".into(),
            name => format!("On a real board: {name}"),
        };
        let place = hazard
            .place
            .iter()
            .map(|(file, line)| format!("{}, line {line}: ", file_name(file.as_ref())));
        let help = hazard.help.iter().map(|help| format!(".\nTo mend it, {help}."));
        let text: String = place.chain([hazard.message.clone()]).chain(help).collect();
        Self { hazard: Some(hazard.clone()), ..Self::new(Tone::Hint, Topic::Run(at), title, text) }
    }

    /// A compiled program may have several files, so there the file is named.
    pub fn of_failure(at: Cycles, failure: &Failure, is_compiled: bool) -> Self {
        let place = match failure.line {
            Some(line) if is_compiled => {
                format!(", at {}:{line}", file_name(failure.file.as_ref()))
            }
            Some(line) => format!(" in line {line}"),
            None => String::new(),
        };
        // A denied hazard's message is too long for a title.
        let denial = failure.message.split_once(": ").filter(|(head, _)| head.starts_with(DENIAL));
        let (title, rest) =
            denial.map_or((&*failure.message, None), |(head, rest)| (head, Some(rest)));
        let details = failure.source.iter().chain(&failure.help).map(|text| text.trim());
        let details: Vec<_> = rest.into_iter().chain(details).collect();
        Self::new(Tone::Error, Topic::Run(at), format!("{title}{place}"), details.join("\n"))
    }
}

/// The newest is shown; dismissing it uncovers the one before.
#[derive(Default)]
pub struct Notices(pub Vec<Notice>);

impl Notices {
    pub fn add(&mut self, notice: Notice) {
        let replaces_its_topic = !matches!(notice.topic, Topic::Run(_) | Topic::Other);
        self.0.retain(|old| {
            let repeats = old.title == notice.title && old.text == notice.text;
            let is_read = old.is_passing() && old.shown_at.is_some() && notice.is_passing();
            !(repeats || is_read || replaces_its_topic && old.topic == notice.topic)
        });
        if self.0.len() == MOST_NOTICES {
            self.0.remove(0);
        }
        // An error, or what is wrong with the diagram, matters more than the hints that follow it.
        let yields = matches!((notice.tone, notice.topic), (Tone::Hint, Topic::Run(_)))
            && self
                .0
                .last()
                .is_some_and(|top| top.topic == Topic::Diagram || top.tone == Tone::Error);
        self.0.insert(self.0.len() - usize::from(yields), notice);
    }

    pub fn withdraw(&mut self, topic: Topic) {
        self.0.retain(|notice| notice.topic != topic);
    }

    /// Withdraws what the program did from this time on.
    pub fn withdraw_run_from(&mut self, time: Cycles) {
        self.0.retain(|notice| !matches!(notice.topic, Topic::Run(at) if at >= time));
    }

    /// The user has done something about these pins.
    pub fn withdraw_hints(&mut self, pins: PinSet) {
        self.0.retain(|notice| notice.pin().is_none_or(|pin| !pins.contains(pin)));
    }

    /// The board raises again those that other wiring has not mended.
    pub fn withdraw_wiring_hazards(&mut self) {
        self.0.retain(|notice| notice.hazard.as_ref().is_none_or(|it| !is_of_wiring(it.name)));
    }
}
