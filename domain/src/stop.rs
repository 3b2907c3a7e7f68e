//! Why a decision or a calculation does not go ahead.

use crate::text::Text;
use crate::units::Overflow;

/// Returns a [`Stop::Refused`] with a code and a message in both languages.
#[macro_export]
macro_rules! refuse {
    ($code:literal, $($message:tt)+) => {
        return Err($crate::Stop::Refused { code: $code, message: $crate::say!($($message)+) }.into())
    };
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// A rule forbids it. The message gives the clause, and the day or amount that would work.
    #[error("{message}")]
    Refused { code: &'static str, message: Text },
    /// An input is missing or unusable. It is never taken as zero.
    #[error("{0}")]
    Blocked(Text),
    /// The facts could not be read. This is never the same as their absence.
    #[error("{0}")]
    Unreadable(String),
}

impl From<Overflow> for Stop {
    fn from(_: Overflow) -> Stop {
        Stop::Blocked(say!(
            "a figure is too large to bill; check the units of the volumes and prices, and give them again",
            "сума завелика для розрахунку; перевірте одиниці обсягів і цін"
        ))
    }
}

/// Gathers every gap of a calculation, so that one message names them all.
#[derive(Default)]
pub(crate) struct Gaps(Vec<Text>);

impl Gaps {
    const NAMED: usize = 5;

    /// The value, or nothing if an input for it is missing.
    pub(crate) fn keep<T>(&mut self, result: Result<T, Stop>) -> Result<Option<T>, Stop> {
        match result {
            Err(Stop::Blocked(gap)) if self.0.contains(&gap) => Ok(None),
            Err(Stop::Blocked(gap)) => {
                self.0.push(gap);
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    pub(crate) fn none(mut self) -> Result<(), Stop> {
        if self.0.len() > Gaps::NAMED {
            let more = self.0.drain(Gaps::NAMED..).count();
            self.0.push(say!("and {more} more", "і ще {more}"));
        }
        if self.0.is_empty() { Ok(()) } else { Err(Stop::Blocked(Text::join(&self.0, "; "))) }
    }
}
