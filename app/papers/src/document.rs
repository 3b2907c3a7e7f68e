//! A finished paper, and its file's name.

use std::fmt::Display;

use dohovir_domain::{ContractId, Standing};

use crate::error::PaperError;
use crate::parties;
use crate::pdf::Paper;

const PDF: &str = "application/pdf";
pub const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

pub struct Document {
    pub file_name: String,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Document {
    /// A paper of a contract and a day.
    pub(crate) fn pdf(kind: &str, standing: &Standing<'_>, paper: Paper) -> Result<Document, PaperError> {
        let file_name = file_name(kind, standing.day, &standing.contract.id, "pdf");
        let whose = format!("договір № {}, {:#}", standing.contract.id, standing.day);
        Ok(Document { file_name, media_type: PDF, bytes: paper.finish(&parties::supplier(standing).name, &whose)? })
    }
}

/// No contract's number holds a `~`, so two contracts never share a name.
pub fn file_name(kind: &str, mark: impl Display, contract: &ContractId, extension: &str) -> String {
    format!("{kind}-{mark}-{}.{extension}", contract.as_str().replace('/', "~"))
}
