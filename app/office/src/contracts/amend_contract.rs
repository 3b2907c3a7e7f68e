use std::str::FromStr;

use clap::Args;
use dohovir_domain::{Action, ContractId, Day, Energy, Invalid, Month, Standing, TaxCode, say};
use dohovir_files::email;
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act_on_state;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Parsed, Route, Term, Words};
use crate::outcome::Receipt;

/// Change or correct the consumer's details, the contract's date, the end of the distribution contract, or agreed prices
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract amend K-17 --email office@example.com", "contract amend K-17 --term \"margin=90 UAH/MWh\" --from 2024-07", "contract amend K-17 --term \"margin=90 UAH/MWh\" --from 2024-02 --correct --reason \"Mistyped\""))]
pub struct AmendContract {
    pub id: ContractId,
    #[command(flatten)]
    #[serde(flatten)]
    pub changes: Changes,
    /// What is held was a mistake. A price then reaches invoiced months, and a name or a code the issued papers
    #[arg(long)]
    pub correct: bool,
    /// Why it is corrected
    #[arg(long, value_name = "TEXT")]
    pub reason: Option<Words>,
}

impl Operation for AmendContract {
    const NAME: &str = "contract amend";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/amendments", Access::Operator)];
    const NEEDS: &[(&str, &str)] = &[("term", "from"), ("from", "term"), ("correct", "reason"), ("reason", "correct")];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        let mistake = say!(
            "A price then reaches invoiced months, and a name or a code the issued papers",
            "Тоді ціна діє й на місяці, за які вже є рахунки, а назва чи код — і в уже виданих документах"
        );
        let form = Form::new("amend", say!("Change or correct the details", "Змінити або виправити дані договору"))
            .label("name", say!("The consumer's name", "Назва споживача"))
            .hint("name", say!("Fill in only what changes", "Заповніть лише те, що змінюється"))
            .label("code", say!("ЄДРПОУ or РНОКПП", "ЄДРПОУ або РНОКПП"))
            .label("signed", say!("The contract's date", "Дата договору"))
            .label("email", say!("E-mail", "Електронна пошта"))
            .label("address", say!("Address", "Адреса"))
            .label("annual_kwh", say!("Volume a year, kWh", "Річний обсяг, кВт·год"))
            .label("protected", say!("A protected consumer", "Захищений споживач"))
            .label("has_debts", say!("Declares debts to another supplier", "Має борги перед іншим постачальником"))
            .label("distribution_until", say!("The distribution contract runs until", "Договір про розподіл діє по"))
            .label(
                "distribution_unlimited",
                say!("The distribution contract has no end", "Договір про розподіл безстроковий"),
            )
            .label("term", say!("An agreed price", "Погоджена ціна"))
            .hint("term", say!("Such as margin=90 UAH/MWh", "Наприклад, margin=90 грн/МВт·год"))
            .label("from", say!("The price's first month", "Перший місяць дії ціни"))
            .label("correct", say!("This corrects a mistake", "Це виправлення помилки"))
            .hint("correct", mistake);
        Some(form)
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let correction = self.reason.as_ref().filter(|_| self.correct).map(Words::to_string);
        act_on_state(call, &self.id, |standing| Ok(self.changes.actions(standing, correction)))
    }
}

#[derive(Args, Deserialize)]
#[group(required = true, multiple = true)]
pub struct Changes {
    #[arg(long)]
    name: Option<Words>,
    /// The right ЄДРПОУ or РНОКПП, with --correct
    #[arg(long)]
    code: Option<Parsed<TaxCode>>,
    /// The contract's date, which every paper bears
    #[arg(long, value_name = "DATE")]
    signed: Option<Day>,
    /// One address, or several with commas between. An empty one removes it
    #[arg(long)]
    email: Option<Parsed<Emails>>,
    #[arg(long)]
    address: Option<Words>,
    #[arg(long, value_name = "KWH")]
    annual_kwh: Option<Energy>,
    /// A protected consumer is neither warned nor disconnected for debt
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    protected: Option<bool>,
    /// Whether the consumer declares debts, which bars a switch to some offers
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    has_debts: Option<bool>,
    /// The last day of the consumer's distribution contract
    #[arg(long, value_name = "DATE")]
    distribution_until: Option<Day>,
    /// The distribution contract has no end
    #[arg(long, conflicts_with = "distribution_until")]
    distribution_unlimited: bool,
    /// A new price for one of the offer's blanks
    #[arg(long, value_name = "NAME=VALUE")]
    term: Vec<Term>,
    /// The first month of the new prices
    #[arg(long, value_name = "YYYY-MM")]
    from: Option<Month>,
}

/// None takes the consumer's addresses away.
#[derive(Clone)]
struct Emails(Option<String>);

impl FromStr for Emails {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Emails, Invalid> {
        (!text.is_empty()).then(|| email::list(text)).transpose().map(Emails)
    }
}

impl Changes {
    /// `correction` is the reason, if what is held was a mistake.
    fn actions(&self, standing: &Standing<'_>, correction: Option<String>) -> Vec<Action> {
        let mut consumer = standing.contract.consumer.clone();
        consumer.name = self.name.as_ref().map_or(consumer.name, Words::to_string);
        consumer.code = self.code.as_deref().cloned().unwrap_or(consumer.code);
        let (name, code) = (consumer.name.clone(), consumer.code.clone());
        consumer.email = self.email.clone().map_or(consumer.email, |Parsed(Emails(emails))| emails);
        consumer.address = self.address.as_ref().map(Words::to_string).or(consumer.address);
        consumer.annual_kwh = self.annual_kwh.or(consumer.annual_kwh);
        consumer.protected = self.protected.unwrap_or(consumer.protected);
        consumer.has_debts = self.has_debts.unwrap_or(consumer.has_debts);
        let mut actions = Vec::from_iter(correction.clone().map(|reason| Action::MendConsumer { name, code, reason }));
        actions.push(Action::ChangeConsumer(Box::new(consumer)));
        actions.extend(self.signed.map(|signed| Action::MendDate { signed }));
        if self.distribution_unlimited || self.distribution_until.is_some() {
            actions.push(Action::ChangeDistributionContract { until: self.distribution_until });
        }
        let terms = Term::collect(&self.term);
        actions.extend(self.from.map(|from| match correction {
            Some(reason) => Action::CorrectTerms { terms, from, reason },
            None => Action::AgreeTerms { terms, from },
        }));
        actions
    }
}
