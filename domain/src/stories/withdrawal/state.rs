//! The notices that can be taken back.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::text::Invalid;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NoticeKind {
    Termination,
    DeclineRenewal,
    Switch,
    /// A request for a refund.
    Refund,
}

impl fmt::Display for NoticeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoticeKind::Termination => say!("notice of termination", "повідомлення про розірвання"),
            NoticeKind::DeclineRenewal => say!("refusal to prolong", "відмова від пролонгації"),
            NoticeKind::Switch => say!("notice of a switch", "повідомлення про зміну пропозиції"),
            NoticeKind::Refund => say!("request for a refund", "заява про повернення коштів"),
        }
        .fmt(f)
    }
}

impl FromStr for NoticeKind {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<NoticeKind, Invalid> {
        match text.trim() {
            "termination" => Ok(NoticeKind::Termination),
            "decline-renewal" => Ok(NoticeKind::DeclineRenewal),
            "switch" => Ok(NoticeKind::Switch),
            "refund" | "refund-request" => Ok(NoticeKind::Refund),
            _ => Err(Invalid(say!(
                "`{text}` is not a notice: write termination, decline-renewal, switch or refund",
                "«{text}» не є видом повідомлення: вкажіть termination, decline-renewal, switch або refund"
            ))),
        }
    }
}
