//! What leaves the office: documents, saved lists and mail.

mod annex;
mod documents;
mod formulas;
mod lists;
mod mail;
mod mended;
mod pdf;
mod smtp;
