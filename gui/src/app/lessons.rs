//! Following the lesson that the open program belongs to, and checking the learner's work.

use egui::Ui;
use unosim_board::hazards::DENIAL;
use unosim_scenario::{Scenario, StepFailure, Verdict, examples};

use super::App;
use super::layout::Tab;
use crate::model::action::{Action, LessonAction};
use crate::model::buffer::BufferId;
use crate::model::lesson::{Language, Lesson};
use crate::model::loader::Done;
use crate::model::notices::Topic;
use crate::model::test::{Mark, Playback, Test};
use crate::panels::examples as menu;
use crate::panels::lesson::{Check, LessonPanel};

#[derive(Default)]
pub(super) struct Lessons {
    /// The program whose lesson has been looked for.
    program: Option<BufferId>,
    panel: Option<LessonPanel>,
}

impl Lessons {
    /// Another scenario takes the board, and its result is not the check's.
    pub fn call_off_check(&mut self) {
        let panel = self.panel.as_mut().filter(|panel| panel.check == Check::Playing);
        panel.into_iter().for_each(|panel| panel.check = Check::NotTried);
    }
}

impl App {
    pub(super) fn has_lesson(&self) -> bool {
        self.lessons.panel.is_some()
    }

    pub(super) fn lesson_pane(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        self.lessons.panel.iter_mut().for_each(|panel| panel.show(ui, actions));
    }

    pub(super) fn follow_lesson(&mut self) {
        if self.lessons.program != Some(self.document.main.id) {
            self.find_lesson();
        }
        let Some(panel) = &mut self.lessons.panel else { return };
        if self.loader.is_busy() {
            return;
        }
        let playback = self.playback.as_ref();
        let is_waiting = |it: &Playback| it.progress().marks.first() == Some(&Mark::NotReached);
        match panel.check {
            Check::Playing if playback.is_some_and(Playback::is_under_way) => {}
            Check::Playing if !playback.is_some_and(is_waiting) => {
                let outcome = playback.and_then(|it| it.progress().outcome.clone());
                panel.check = match outcome.map(|outcome| outcome.verdict) {
                    Some(Verdict::Passed) => Check::Passed,
                    Some(Verdict::Failed(failure)) => explain(&failure),
                    Some(Verdict::Cancelled) | None => Check::NotTried,
                };
                if panel.check == Check::Passed {
                    menu::tick(&self.ctx, panel.lesson);
                }
                // The check's board stops at a hazard, and has an EEPROM of its own.
                if self.runs_scenario {
                    self.run();
                }
            }
            Check::Starting | Check::Playing => {
                let advice = "The message under the circuit says why. Mend that, and check again.";
                panel.check = Check::Failed("The program does not run".into(), advice.into());
            }
            _ => {}
        }
    }

    /// A program keeps its lesson when it is saved under another name.
    fn find_lesson(&mut self) {
        let main = &self.document.main;
        self.lessons.program = Some(main.id);
        let found = Lesson::of_file(&main.name).zip(examples::named(&main.name));
        self.lessons.panel = found.map(|(lesson, it)| LessonPanel::new(lesson, Language::of(it)));
        if found.is_some() && self.panels.tab == Tab::Program {
            self.panels.tab = Tab::Lesson;
        }
        if let Some((_, example)) = found.filter(|_| self.test.is_none()) {
            self.test = Test::of_example(example);
        }
    }

    pub(super) fn perform_in_lesson(&mut self, action: LessonAction) {
        match action {
            LessonAction::Open(lesson, language) => self.open_lesson(lesson, language),
            LessonAction::Check => self.check_lesson(),
            LessonAction::Close => self.lessons.panel = None,
        }
    }

    /// Opens it as the learner left it.
    fn open_lesson(&mut self, lesson: &Lesson, language: Language) {
        let (start, main) = (lesson.start(language), &self.document.main);
        if main.name == start.file_name {
            return self.find_lesson();
        }
        menu::prefer(&self.ctx, language);
        let will_come_back = Lesson::is_start(&main.name);
        let draft = self.drafts.others.iter().find(|draft| draft.name() == start.file_name);
        match draft.map(|draft| draft.file.clone()) {
            Some(file) => self.restore_draft(&file),
            None => self.open_example(start),
        }
        if will_come_back {
            self.simulation.notices.withdraw(Topic::Drafts);
        }
    }

    fn check_lesson(&mut self) {
        let is_ready = self.make_ready();
        let Some(panel) = self.lessons.panel.as_mut().filter(|_| is_ready) else { return };
        let text = match panel.lesson.check(self.document.circuit.diagram()) {
            Ok(text) => text,
            Err(advice) => return panel.check = Check::Failed("A part is missing".into(), advice),
        };
        panel.check = Check::Starting;
        let Some(test) = Test::of_example(panel.lesson.start(panel.language)) else { return };
        let (test, document) = (Test { text, ..test }, self.document.clone());
        let firmware = self.firmware().clone();
        self.loader.order(move |_| {
            let scenario = test.read_for(&document, firmware)?;
            Ok(Done::ReadyToCheck(Box::new(scenario), document.main.id))
        });
    }

    /// Leaves the tabs as they are, so that the learner sees the program.
    pub(super) fn play_check(&mut self, scenario: Scenario, program: BufferId) {
        if self.has_lesson() && program == self.document.main.id {
            let tab = self.panels.tab;
            self.play(scenario);
            self.panels.tab = tab;
            self.lessons.panel.iter_mut().for_each(|panel| panel.check = Check::Playing);
        }
    }
}

/// A lesson's steps are named by what should happen.
fn explain(failure: &StepFailure) -> Check {
    let StepFailure { step, expected, seen, .. } = failure;
    if let Some((_, hazard)) = seen.split_once(DENIAL) {
        let hazard = hazard.split_once("]: ").map_or(hazard, |(_, words)| words);
        let cure = hazard.lines().find_map(|line| line.trim().strip_prefix("help: "));
        let cure = cure.map(|cure| format!("\nTo mend it, {cure}.")).unwrap_or_default();
        let cause = hazard.lines().next().unwrap_or_default();
        return Check::Failed("There is a hazard".into(), format!("{cause}.{cure}"));
    }
    // The name is followed by the command, in brackets.
    let title = match step.split_once(" (") {
        Some((name, _)) if !expected.contains("without an error") => format!("Not yet: {name}"),
        _ => "The program has stopped".into(),
    };
    Check::Failed(title, format!("Wanted: {expected}\nSeen: {seen}"))
}
