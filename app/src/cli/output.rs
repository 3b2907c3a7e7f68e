//! Answers, notes and failures, as a terminal shows them.

use std::ffi::OsString;

use comfy_table::{CellAlignment, presets};
use dohovir_domain::Text;
use dohovir_office::Failure;
use dohovir_office::operation::{Answered, Cell, Page, Terminal};
use dohovir_office::operation::{Block, Table, print};
use serde_json::json;

pub fn print_json(terminal: &dyn Terminal, answer: &dyn Answered) -> Result<(), Failure> {
    print(terminal, &answer.json()?).and_then(|()| print(terminal, b"\n"))
}

pub fn print_page(terminal: &dyn Terminal, page: &Page) -> Result<(), Failure> {
    let render = |block: &Block| match block {
        Block::Words(words) => printable(words) + "\n",
        Block::Table(table) => aligned(table) + "\n",
    };
    print(terminal, page.blocks().map(render).collect::<Vec<_>>().join("\n").as_bytes())
}

pub fn print_note(terminal: &dyn Terminal, note: &str) {
    terminal.err(&format!("note: {}\n", printable(note)));
}

fn aligned(Table { headers, rows }: &Table) -> String {
    let mut table = comfy_table::Table::new();
    table.load_style(presets::NOTHING);
    if !headers.is_empty() {
        table.set_header(headers.iter().map(|header| printable(header)));
    }
    table.add_rows(rows.iter().map(|row| row.iter().map(|cell| printable(&cell.to_string()))));
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        if rows.iter().any(|row| matches!(row.get(index), Some(Cell::Number(_)))) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

/// Names and purposes come from outside, and may hold a terminal's control codes.
fn printable(text: &str) -> String {
    text.replace(|sign: char| sign.is_control() && sign != '\n', " ")
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Json,
    Words,
}

/// Gives the exit code.
pub fn fail(failure: &Failure, format: Format, terminal: &dyn Terminal) -> u8 {
    let mut error = json!({ "code": failure.code(), "message": failure.to_string() });
    if let Failure::File(bad) = failure {
        bad.add_to(&mut error);
    }
    if format == Format::Words || terminal.out(format!("{:#}\n", json!({ "error": error })).as_bytes()).is_err() {
        let (label, message) = match failure {
            Failure::Refused { message, .. } => ("refused", message.en.replace(". The ", ".\nThe ")),
            Failure::File(_) => ("bad file", format!("{failure}\nNothing of it is recorded.")),
            Failure::Difference(_) => ("difference", failure.to_string()),
            Failure::Fault(_) | Failure::Usage(_) => ("error", failure.to_string()),
        };
        terminal.err(&format!("{label}: {}\n", printable(&message).replace('\n', "\n  ")));
    }
    exit_code(failure)
}

fn exit_code(failure: &Failure) -> u8 {
    match failure {
        Failure::Fault(_) => 1,
        Failure::Usage(_) => 2,
        Failure::Refused { .. } => 3,
        Failure::File(_) => 4,
        Failure::Difference(_) => 5,
    }
}

/// For a command line that clap did not take, or that asks for help. Gives the exit code.
pub fn usage(error: &clap::Error, arguments: &[OsString], terminal: &dyn Terminal) -> u8 {
    // The error quotes a misplaced argument, which may be a database's URL with its password.
    let logins = arguments.iter().filter_map(|word| Some(word.to_str()?.split_once("://")?.1.rsplit_once('@')?.0));
    let text = logins.fold(error.render().to_string(), |text, login| text.replace(&format!("//{login}@"), "//…@"));
    match (error.use_stderr(), arguments.iter().any(|word| word == "--json")) {
        (false, _) => print(terminal, text.as_bytes()).map_or(1, |()| 0),
        (true, true) => fail(
            &Failure::Usage(Text::from(text.trim_start_matches("error: ").trim().to_owned())),
            Format::Json,
            terminal,
        ),
        (true, false) => {
            terminal.err(&text);
            2
        }
    }
}
