//! The lessons: their pages of the manual, their programs, and their checks.

use unosim_board::Lang;
use unosim_circuit::{Diagram, Part};
use unosim_scenario::examples::{self, Example};

use super::markdown::{self, Block};

macro_rules! lessons {
    ($($name:literal)*) => {
        &[$(Lesson {
            name: $name,
            page: include_str!(concat!("../../../docs/lessons/", $name, ".md")),
        }),*]
    };
}

pub static LESSONS: &[Lesson] = lessons!(
    "01-output" "02-wiring" "03-order" "04-variables" "05-input" "06-repeat" "07-pwm" "08-adc"
    "09-serial" "10-timing" "11-servo" "12-distance" "13-lcd" "14-power" "15-hazards" "16-testing"
);

/// What the window opens on: the first lesson, or another language's first example.
pub fn first_example(lang: Lang) -> Option<&'static Example> {
    let is_in_lang = |it: &&Example| it.file_name.rsplit('.').next() == Some(lang.extension());
    match lang {
        Lang::Basic => Some(LESSONS[0].start(Language::Basic)),
        _ => examples::ALL.iter().find(is_in_lang),
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Basic,
    Sketch,
}

impl Language {
    pub fn of(example: &Example) -> Self {
        if example.file_name.ends_with(".ino") { Self::Sketch } else { Self::Basic }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Basic => "bas",
            Self::Sketch => "ino",
        }
    }

    fn of_heading(title: &str) -> Option<Self> {
        match title {
            "In BASIC" => Some(Self::Basic),
            "In a sketch" => Some(Self::Sketch),
            _ => None,
        }
    }
}

#[derive(PartialEq)]
pub struct Lesson {
    /// What its files' names start with.
    pub name: &'static str,
    page: &'static str,
}

/// A lesson's page in one language.
#[derive(Default)]
pub struct LessonText {
    pub explanation: Vec<Block>,
    pub task: Vec<Block>,
    pub hint: Vec<Block>,
}

impl Lesson {
    /// The lesson that a program belongs to, by its file's name.
    pub fn of_file(file_name: &str) -> Option<&'static Self> {
        let example = examples::named(file_name)?;
        LESSONS.iter().find(|lesson| example.file_name.split('.').next() == Some(lesson.name))
    }

    /// Whether a file has the name of some lesson's starting point.
    pub fn is_start(file_name: &str) -> bool {
        Self::of_file(file_name).is_some() && !file_name.contains(".solution.")
    }

    /// From 1.
    pub fn number(&self) -> usize {
        LESSONS.iter().take_while(|other| other.name != self.name).count() + 1
    }

    pub fn next(&self) -> Option<&'static Self> {
        LESSONS.get(self.number())
    }

    pub fn previous(&self) -> Option<&'static Self> {
        LESSONS.get(self.number().checked_sub(2)?)
    }

    pub fn title(&self) -> &'static str {
        self.page.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    /// The line under its title.
    pub fn summary(&self) -> &'static str {
        self.page.lines().nth(2).unwrap_or_default()
    }

    pub fn start(&self, language: Language) -> &'static Example {
        self.program("", language)
    }

    pub fn solution(&self, language: Language) -> &'static Example {
        self.program(".solution", language)
    }

    fn program(&self, infix: &str, language: Language) -> &'static Example {
        let name = format!("{}{infix}.{}", self.name, language.extension());
        examples::named(&name).expect("a lesson has a start and a solution in both languages")
    }

    pub fn text(&self, language: Language) -> LessonText {
        let (blocks, mut text) = (markdown::parse(self.page), LessonText::default());
        let mut part = "";
        for (title, section) in markdown::sections(&blocks) {
            let shown = match Language::of_heading(title) {
                Some(other) if other != language => continue,
                Some(_) => &section[1..],
                None => {
                    part = title;
                    &section[usize::from(title == "Hint")..]
                }
            };
            match part {
                "Files" => {}
                "Hint" => text.hint.extend_from_slice(shown),
                "Your task" => text.task.extend_from_slice(shown),
                _ => text.explanation.extend_from_slice(shown),
            }
        }
        text
    }

    /// The text of its scenario for the learner's circuit, in which a part may have been replaced
    /// by another of its kind. The error says which part the circuit lacks.
    pub fn check(&self, circuit: &Diagram) -> Result<String, String> {
        let start = self.start(Language::Basic);
        let own = Diagram::parse(start.diagram_text().unwrap_or_default()).unwrap_or_default();
        let kind = |part: &Part| part.kind(unosim_parts::kinds()).map_or("", |kind| kind.name);
        let mut text = start.scenario_text.unwrap_or_default().to_owned();
        let mut spare: Vec<_> = circuit.parts().iter().collect();
        let is_twin = |a: &Part, b: &Part| a.id() == b.id() && kind(a) == kind(b);
        spare.retain(|part| !own.parts().iter().any(|own| is_twin(own, part)));
        for part in own.parts() {
            let mention = format!("part-id: {},", part.id());
            if !text.contains(&mention) || circuit.parts().iter().any(|it| is_twin(it, part)) {
                continue;
            }
            let Some(index) = spare.iter().position(|it| kind(it) == kind(part)) else {
                return Err(format!(
                    "The check needs the part `{}`, which is no longer in the circuit. Add a new \
                     `{}`, or start again.",
                    part.id(),
                    kind(part)
                ));
            };
            let id = serde_json::Value::from(spare.remove(index).id());
            text = text.replace(&mention, &format!("part-id: {id},"));
        }
        Ok(text)
    }
}

#[cfg(test)]
mod tests {
    use unosim_scenario::examples::Group;

    use super::*;

    const LANGUAGES: [Language; 2] = [Language::Basic, Language::Sketch];

    #[test]
    fn each_lesson_has_its_page_with_a_task_and_a_hint_in_both_languages() {
        let solutions = examples::ALL.iter().filter(|example| example.group == Group::Lessons);
        let titles: Vec<_> = solutions.map(|example| example.title).collect();
        assert_eq!(Vec::from_iter(LESSONS.iter().map(Lesson::title)), titles);
        for (lesson, language) in LESSONS.iter().flat_map(|it| LANGUAGES.map(|lang| (it, lang))) {
            assert!(lesson.title().starts_with(&format!("{}. ", lesson.number())));
            for program in [lesson.start(language), lesson.solution(language)] {
                assert!(Lesson::of_file(program.file_name) == Some(lesson));
            }
            let LessonText { explanation, task, hint } = lesson.text(language);
            let shows_the_result = Block::Heading(2, "What you should see".into());
            assert!(explanation.contains(&shows_the_result), "{}", lesson.name);
            assert!(task.len() > 1 && !hint.is_empty(), "{}", lesson.name);
            let foreign = if language == Language::Basic { "cpp" } else { "basic" };
            for block in [explanation, task, hint].concat() {
                assert!(!matches!(block, Block::Code { language, .. } if language == foreign));
            }
        }
    }

    #[test]
    fn a_check_takes_a_new_part_for_one_that_is_gone() {
        let lesson = &LESSONS[0];
        let mut circuit = Diagram::new("uno");
        assert!(lesson.check(&circuit).unwrap_err().contains("`led`"));
        circuit.add(Part::new("led", "resistor")).add(Part::new("led: 2", "wokwi-led"));
        assert!(lesson.check(&circuit).unwrap().contains(r#"part-id: "led: 2","#));
    }
}
