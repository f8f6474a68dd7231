//! Each panel, worked by its labels as a user would, with a real board on its thread.

mod board;
mod canvas;
mod debugger;
mod editing;
mod editor;
mod eeprom;
mod every_part;
mod help;
mod layout;
mod lessons;
mod parts;
mod projects;
mod rewind;
mod saving;
mod scenarios;
mod scope;
mod sketches;
mod support;
mod tabs;
mod terminal;
mod toolbar;
