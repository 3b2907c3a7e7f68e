//! The flags of every command.

use std::path::PathBuf;

use clap::Args;
use dohovir_office::operation::{CommonFlags, Words};

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Flags of every command")]
pub struct Global {
    /// The store: a folder, or postgres://…
    #[arg(
        long,
        global = true,
        env = "DOHOVIR_DATA",
        hide_env_values = true,
        default_value = "./dohovir-data",
        value_name = "STORE"
    )]
    pub data: String,
    #[command(flatten)]
    pub common: CommonFlags,
    /// Print one JSON value
    #[arg(long, global = true)]
    pub json: bool,
    /// Save a list as FILE.csv or FILE.xlsx
    #[arg(long, global = true, value_name = "FILE", value_parser = super::export::file)]
    pub out: Option<PathBuf>,
    /// Who acts [default: the user of the operating system]
    #[arg(long, global = true, value_name = "NAME")]
    pub actor: Option<Words>,
    /// An idempotency key: a repeat records nothing and gives the first answer
    #[arg(long, global = true, value_name = "TEXT")]
    pub key: Option<Words>,
}
