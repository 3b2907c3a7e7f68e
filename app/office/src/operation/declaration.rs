//! The declaration of an operation.

use clap::Args;
use serde::de::DeserializeOwned;

use super::answer::Answer;
use super::call::Call;
use super::form::Form;
use super::route::Route;
use crate::failure::Failure;

/// One thing that a supplier can do or ask. The type's fields are the request, and its comment is the help.
///
/// Each check of a value belongs in the value's type, so that it holds for the command line and the API alike.
pub trait Operation: Args + DeserializeOwned + 'static {
    /// Its words on the command line, such as `payment record`.
    const NAME: &'static str;
    /// Its addresses in the API, and who may call each. With none, it is for the server's own shell.
    const ROUTES: &'static [Route];
    /// Whether the answer is tables that `--out` can save. Such an operation records nothing.
    const IS_LIST: bool = false;
    /// Pairs of fields, of which the first can be given only with the second.
    const NEEDS: &'static [(&'static str, &'static str)] = &[];

    type Answer: Answer;

    /// A form with a field for each parameter of its last route.
    fn form() -> Option<Form> {
        None
    }

    /// It may be run again, if the store repairs itself under it.
    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure>;
}

/// The one way in which an operation is run, whoever calls it.
pub fn perform<O: Operation>(request: &O, call: &Call<'_>) -> Result<O::Answer, Failure> {
    // A request's values stay out of the log: they may be secrets, or a consumer's details.
    let _span = tracing::info_span!("operation", operation = O::NAME, dry_run = call.is_dry_run()).entered();
    let mut answer = call.retrying(|| request.run(call))?;
    answer.keep_readings(call.readings());
    answer.notes().iter().cloned().for_each(|note| call.note(note));
    Ok(answer)
}
