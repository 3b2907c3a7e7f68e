use clap::Args;
use serde::Deserialize;

/// A stretch of a list.
#[derive(Clone, Copy, Debug, Default, Args, Deserialize)]
pub struct Paging {
    /// Leave out the first N rows
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub offset: usize,
    /// Give at most N rows
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
}

impl Paging {
    pub fn of<T>(self, rows: impl IntoIterator<Item = T>) -> Vec<T> {
        rows.into_iter().skip(self.offset).take(self.limit.unwrap_or(usize::MAX)).collect()
    }
}
