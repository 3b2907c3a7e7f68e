use std::path::{Path, PathBuf};

use clap::Subcommand;
use dohovir_domain::{Day, Facts, Money, Settings, Text, say};

use crate::cli::reply::{Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;

pub fn init(session: &Session<'_>, file: &Path) -> Result<Reply, Failure> {
    let supplier = dohovir_files::supplier(&session.input(file)?)?;
    let request = session.request()?;
    match session.new_office()?.init(&request, supplier) {
        Err(Failure::Refused { code: code @ "store-exists", message }) => {
            let address = session.address()?;
            let message = say!(
                "There is a store at {address} (the place comes from --data or DOHOVIR_DATA). {message}",
                "За адресою {address} (її задає --data або DOHOVIR_DATA) уже є сховище. {message:#}"
            );
            Err(Failure::Refused { code, message })
        }
        made => session.tell(made?),
    }
}

#[derive(Subcommand)]
pub enum SupplierCommand {
    /// Show them
    #[command(after_help = example!("supplier show"))]
    Show,
    /// Take new details from a file like that of `init`
    #[command(after_help = example!("supplier change supplier.toml"))]
    Change { file: PathBuf },
}

impl SupplierCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            SupplierCommand::Show => {
                let supplier = session.inquiry()?.books.catalog().supplier.clone();
                session.reply(&supplier, |page| {
                    page.facts([
                        row!["Name", &supplier.name],
                        row!["Code", supplier.code.as_str()],
                        row!["Energy IBAN", supplier.energy_iban.as_str()],
                        row!["Sanctions IBAN", supplier.sanctions_iban.as_str()],
                        row!["VAT number", supplier.vat_number.as_ref()],
                        row!["Address", supplier.address.as_ref()],
                        row!["E-mail", supplier.email.as_ref()],
                        row!["Phone", supplier.phone.as_ref()],
                        row!["Signatory", supplier.signatory.as_ref()],
                    ]);
                })
            }
            SupplierCommand::Change { file } => {
                let supplier = dohovir_files::supplier(&session.input(file)?)?;
                session.command(|office, request| office.change_supplier(request, supplier))
            }
        }
    }
}

#[derive(Subcommand)]
pub enum SettingsCommand {
    /// Show them
    #[command(after_help = example!("settings show"))]
    Show,
    /// Change some of them
    #[command(after_help = example!("settings set --least-warning-amount 500 --least-warning-delay-days 5"), arg_required_else_help = true)]
    Set {
        /// No warning is issued for less
        #[arg(long, value_name = "UAH")]
        least_warning_amount: Option<Money>,
        /// A warning names only debts that are overdue by at least so many days
        #[arg(long, value_name = "DAYS", value_parser = clap::value_parser!(u16).range(1..=3660))]
        least_warning_delay_days: Option<u16>,
        /// The supplier's deadline for a refund that was asked for
        #[arg(long, value_name = "DAYS")]
        refund_working_days: Option<u8>,
        /// Whether penalty stops six months after each due date
        #[arg(long, value_name = "true|false", hide_possible_values = true)]
        six_month_limit: Option<bool>,
        /// How long before a due date the consumer is reminded by e-mail; 0 for never
        #[arg(long, value_name = "DAYS")]
        reminder_days: Option<u8>,
    },
    /// Charge no penalty and no fines for a period. Interest and inflation run on
    #[command(after_help = example!("settings suspend --from 2022-02-24 --until 2022-12-31"))]
    Suspend {
        #[arg(long, value_name = "DATE")]
        from: Day,
        /// The last day [default: until `settings resume`]
        #[arg(long, value_name = "DATE")]
        until: Option<Day>,
    },
    /// End the suspension that holds on a day; from its first day, this withdraws it whole
    #[command(after_help = example!("settings resume --from 2023-01-01"))]
    Resume {
        /// The first day with penalty and fines again
        #[arg(long, value_name = "DATE")]
        from: Day,
    },
}

impl SettingsCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match *self {
            SettingsCommand::Show => show(session),
            SettingsCommand::Set {
                least_warning_amount,
                least_warning_delay_days,
                refund_working_days,
                six_month_limit,
                reminder_days,
            } => {
                let set = |settings: &mut Settings| {
                    settings.least_warning_delay_days =
                        least_warning_delay_days.unwrap_or(settings.least_warning_delay_days);
                    settings.refund_working_days = refund_working_days.unwrap_or(settings.refund_working_days);
                    settings.six_month_limit = six_month_limit.unwrap_or(settings.six_month_limit);
                    settings.reminder_days = reminder_days.unwrap_or(settings.reminder_days);
                    least_warning_amount.map_or(Ok(()), |amount| settings.set_least_warning_amount(amount))
                };
                session.command(|office, request| office.change_settings(request, set))
            }
            SettingsCommand::Suspend { from, until } => session
                .command(|office, request| office.change_settings(request, |settings| settings.suspend(from, until))),
            SettingsCommand::Resume { from } => {
                session.command(|office, request| office.resume_sanctions(request, from))
            }
        }
    }
}

fn show(session: &Session<'_>) -> Result<Reply, Failure> {
    let settings = session.inquiry()?.books.catalog().settings.clone();
    session.reply(&settings, |page| {
        page.facts([
            row!["Least amount for a warning, UAH", settings.least_warning_amount],
            row!["Least delay for a warning, days", text(settings.least_warning_delay_days)],
            row!["Deadline for a refund, working days", text(settings.refund_working_days)],
            row!["Penalty for six months at most", settings.six_month_limit],
            row!["Reminder before a due date, days", text(settings.reminder_days)],
            row![
                "Penalty and fines suspended",
                settings.suspensions.first().map(|_| text(Text::list(&settings.suspensions)))
            ],
        ]);
    })
}
