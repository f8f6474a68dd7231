//! A page of the manual, as a list of blocks.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    Strong,
    Code,
}

/// A run of text in several styles. A link is only its words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text(pub Vec<(Style, String)>);

impl Text {
    pub fn plain(&self) -> String {
        self.0.iter().map(|(_, words)| words.as_str()).collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    /// Its level, from 1.
    Heading(usize, String),
    Paragraph(Text),
    /// An item of a list, with its number if the list has them.
    Item(Option<u64>, Text),
    Code {
        language: String,
        text: String,
    },
    /// The first row is the head.
    Table(Vec<Vec<Text>>),
}

pub fn parse(page: &str) -> Vec<Block> {
    let (mut blocks, mut text, mut style) = (Vec::new(), Text::default(), Style::Plain);
    let (mut rows, mut language) = (Vec::<Vec<Text>>::new(), String::new());
    let (mut number, mut is_in_list) = (None, false);
    for event in Parser::new_ext(page, Options::ENABLE_TABLES) {
        let mut take = || std::mem::take(&mut text);
        match event {
            Event::End(TagEnd::Heading(level)) => {
                blocks.push(Block::Heading(level as usize, take().plain()))
            }
            Event::End(TagEnd::Paragraph) if !is_in_list => blocks.push(Block::Paragraph(take())),
            Event::Start(Tag::List(first)) => (number, is_in_list) = (first, true),
            Event::End(TagEnd::List(_)) => is_in_list = false,
            Event::End(TagEnd::Item) => {
                blocks.push(Block::Item(number, take()));
                number = number.map(|number| number + 1);
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))) => {
                language = name.into_string()
            }
            Event::End(TagEnd::CodeBlock) => blocks.push(Block::Code {
                language: std::mem::take(&mut language),
                text: take().plain().trim_end().into(),
            }),
            Event::Start(Tag::TableHead | Tag::TableRow) => rows.push(Vec::new()),
            Event::End(TagEnd::TableCell) => {
                rows.last_mut().into_iter().for_each(|row| row.push(take()))
            }
            Event::End(TagEnd::Table) => blocks.push(Block::Table(std::mem::take(&mut rows))),
            Event::Start(Tag::Strong | Tag::Emphasis) => style = Style::Strong,
            Event::End(TagEnd::Strong | TagEnd::Emphasis) => style = Style::Plain,
            Event::Text(words) => text.0.push((style, words.into_string())),
            Event::Code(words) => text.0.push((Style::Code, words.into_string())),
            Event::SoftBreak | Event::HardBreak => text.0.push((style, " ".into())),
            _ => {}
        }
    }
    blocks
}

/// Each heading with the blocks up to the next one.
pub fn sections(blocks: &[Block]) -> impl Iterator<Item = (&str, &[Block])> {
    let sections = blocks.chunk_by(|_, next| !matches!(next, Block::Heading(..)));
    sections.map(|section| match &section[0] {
        Block::Heading(_, title) => (title.as_str(), section),
        _ => ("", section),
    })
}

/// The blocks and the table rows that hold these words, in any letter case, under their headings.
pub fn search(blocks: &[Block], words: &str) -> Vec<Block> {
    let words = words.trim().to_lowercase();
    let has = |text: &str| text.to_lowercase().contains(&words);
    let found = |block: &Block| match block {
        Block::Heading(..) => None,
        Block::Paragraph(text) | Block::Item(_, text) => has(&text.plain()).then(|| block.clone()),
        Block::Code { text, .. } => has(text).then(|| block.clone()),
        Block::Table(rows) => {
            let (head, body) = rows.split_first()?;
            let body = body.iter().filter(|row| row.iter().any(|cell| has(&cell.plain())));
            let rows: Vec<_> = [head].into_iter().chain(body).cloned().collect();
            (rows.len() > 1).then_some(Block::Table(rows))
        }
    };
    let mut all = Vec::new();
    for (title, section) in sections(blocks) {
        let found: Vec<_> = section.iter().filter_map(found).collect();
        if has(title) {
            all.extend_from_slice(section);
        } else if !found.is_empty() {
            all.extend(section.first().filter(|_| !title.is_empty()).cloned());
            all.extend(found);
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAGE: &str = "# A\n\nOne **two**\n[`three`](x.md)\n\n2. b\n3. c\n\n## D\n\n\
        ```basic\nEND\n```\n\n| e | f |\n|---|---|\n| `\\|` | g |\n| h | i |\n";

    fn plain(words: &str) -> Text {
        Text(vec![(Style::Plain, words.into())])
    }

    #[test]
    fn each_kind_of_block_is_read() {
        let blocks = parse(PAGE);
        let styled = [(Style::Plain, "One "), (Style::Strong, "two"), (Style::Plain, " ")];
        let styled = styled.into_iter().chain([(Style::Code, "three")]);
        let bar = Text(vec![(Style::Code, "|".into())]);
        let rows = [[plain("e"), plain("f")], [bar, plain("g")], [plain("h"), plain("i")]];
        let expected = [
            Block::Heading(1, "A".into()),
            Block::Paragraph(Text(styled.map(|(style, words)| (style, words.into())).collect())),
            Block::Item(Some(2), plain("b")),
            Block::Item(Some(3), plain("c")),
            Block::Heading(2, "D".into()),
            Block::Code { language: "basic".into(), text: "END".into() },
            Block::Table(rows.map(Vec::from).into()),
        ];
        assert_eq!(blocks, expected);
    }

    #[test]
    fn a_search_keeps_a_row_with_its_head_and_its_heading() {
        let rows = vec![vec![plain("e"), plain("f")], vec![plain("h"), plain("i")]];
        assert_eq!(search(&parse(PAGE), " I"), [Block::Heading(2, "D".into()), Block::Table(rows)]);
        assert_eq!(search(&parse(PAGE), ""), parse(PAGE));
    }
}
