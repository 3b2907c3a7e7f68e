use dohovir_domain::Text;
use dohovir_files::Reading;
use schemars::JsonSchema;
use serde::Serialize;

use super::page::Page;

/// JSON for a program, and a page for a person.
pub trait Answer: Serialize + JsonSchema + 'static {
    /// The operation has written its own output, and there is nothing to add.
    const IS_WRITTEN: bool = false;

    fn show(&self, page: &mut Page);

    /// What was done, in both languages.
    fn said(&self) -> &[Text] {
        &[]
    }

    /// Takes in how the call's files were read. An answer with no place for that lets it go.
    fn keep_readings(&mut self, _: Vec<Reading>) {}

    /// The same in words.
    fn reading_lines(&self) -> Vec<Text> {
        Vec::new()
    }

    /// What the caller should know besides.
    fn notes(&self) -> &[Text] {
        &[]
    }
}
