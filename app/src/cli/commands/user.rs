use std::path::PathBuf;

use clap::{Args, Subcommand};
use dohovir_domain::{ContractId, Day, TaxCode, Text, say};
use serde_json::{Value, json};

use crate::access::{Profile, Register, Role, secret, user_name};
use crate::cli::global::words;
use crate::cli::reply::{Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;

#[derive(Subcommand)]
pub enum UserCommand {
    /// Add a user, and print a new password once
    #[command(after_help = example!("user add billing --role operator", "user add mill@example.com --role consumer --contract K-17"))]
    Add {
        #[arg(value_parser = user_name)]
        name: String,
        #[arg(long)]
        role: Role,
        /// A consumer's ЄДРПОУ or РНОКПП: it sees every contract of that code, future ones too
        #[arg(long)]
        code: Option<TaxCode>,
        /// A contract that a consumer sees; can be repeated
        #[arg(long, value_name = "ID")]
        contract: Vec<ContractId>,
        #[command(flatten)]
        password: Password,
    },
    /// List the users
    #[command(after_help = example!("user list"))]
    List,
    /// Give a user a new password, which ends that user's sessions
    #[command(after_help = example!("user password billing"))]
    Password {
        #[arg(value_parser = user_name)]
        name: String,
        #[command(flatten)]
        password: Password,
    },
    /// Remove a user, with all sessions and tokens
    #[command(after_help = example!("user remove billing"))]
    Remove {
        #[arg(value_parser = user_name)]
        name: String,
    },
}

#[derive(Args)]
#[group(skip)]
pub struct Password {
    /// Take the password from this file's first line [default: make one up]
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,
}

impl Password {
    /// Sets it, and tells a password that was made up here.
    fn set(
        &self,
        session: &Session<'_>,
        name: &str,
        set: impl FnOnce(&str) -> Result<(), Failure>,
    ) -> Result<Reply, Failure> {
        let (password, shown) = match &self.password_file {
            Some(file) => {
                (dohovir_files::text(&session.input(file)?)?.lines().next().unwrap_or_default().to_owned(), false)
            }
            None => (secret::new_password()?, true),
        };
        set(&password)?;
        let shown = Some(password).filter(|_| shown && !session.global.dry_run);
        let words = match &shown {
            Some(password) => format!("{name} can sign in with this password, which is shown only now:\n  {password}"),
            None => format!("{name} can sign in with the password in the file."),
        };
        done(session, json!({ "user": name, "password": shown }), words)
    }
}

/// Users are kept apart from the log, so they have neither a past nor keys.
fn register<'a>(session: &'a Session<'_>) -> Result<Register<'a>, Failure> {
    let global = session.global;
    if global.known_at.is_some() || global.key.is_some() {
        return Err(Failure::Usage(say!(
            "Users and tokens are not in the log of events, so they take no --known-at or --key.",
            "Користувачів і токенів немає в журналі подій, тож --known-at і --key до них не застосовні."
        )));
    }
    Ok(Register::of(session.office()?).dry(global.dry_run))
}

fn done(session: &Session<'_>, json: Value, words: String) -> Result<Reply, Failure> {
    let dry = "Dry run: that is allowed, and nothing is changed.";
    session.reply(&json, |page| _ = page.say(if session.global.dry_run { dry } else { &words }))
}

impl UserCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let register = register(session)?;
        match self {
            UserCommand::Add { name, role, code, contract, password } => {
                let profile =
                    Profile { name: name.clone(), role: *role, code: code.clone(), contracts: contract.clone() };
                password.set(session, name, |password| register.add(profile, password))
            }
            UserCommand::List => {
                let all: Vec<Profile> = register.all()?.into_iter().map(|user| user.profile).collect();
                let json = all.iter().map(|Profile { name, role, code, contracts }| {
                    json!({ "user": name, "role": role, "code": code, "contracts": contracts })
                });
                session.reply(&json.collect::<Vec<_>>(), |page| {
                    let rows = all.iter().map(|one| {
                        row![&one.name, text(one.role), one.code.as_ref().map(text), text(Text::list(&one.contracts))]
                    });
                    page.table(["User", "Role", "Code", "Contracts"], rows)
                        .or_say("No users. Add one with `dohovir user add NAME --role operator`.");
                })
            }
            UserCommand::Password { name, password } => {
                password.set(session, name, |password| register.set_password(name, password).map(drop))
            }
            UserCommand::Remove { name } => {
                register.remove(name)?;
                done(session, json!({ "user": name }), format!("{name} is removed, with all sessions and tokens."))
            }
        }
    }
}

#[derive(Subcommand)]
pub enum TokenCommand {
    /// Make a token that acts as a user, and print it once
    #[command(after_help = example!("token add billing --label bank-robot"))]
    Add(Labelled),
    /// List the tokens by their labels
    #[command(after_help = example!("token list"))]
    List,
    /// Revoke a token
    #[command(after_help = example!("token remove billing --label bank-robot"))]
    Remove(Labelled),
}

#[derive(Args)]
pub struct Labelled {
    #[arg(value_parser = user_name)]
    user: String,
    /// Tells the user's tokens apart
    #[arg(long, default_value = "api", value_parser = words, value_name = "TEXT")]
    label: String,
}

impl TokenCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let register = register(session)?;
        match self {
            TokenCommand::Add(Labelled { user, label }) => {
                let token = register.add_token(user, label)?;
                let words = format!("The token is shown only now. Send it as:\n  Authorization: Bearer {token}");
                let shown = Some(token).filter(|_| !session.global.dry_run);
                done(session, json!({ "user": user, "label": label, "token": shown }), words)
            }
            TokenCommand::List => {
                let users = register.all()?;
                let all = || users.iter().flat_map(|user| user.tokens.iter().map(|token| (&user.profile.name, token)));
                let json = all().map(|(user, one)| json!({ "user": user, "label": one.label, "added": one.added }));
                session.reply(&json.collect::<Vec<_>>(), |page| {
                    let rows = all().map(|(user, one)| row![user, &one.label, Day::at(one.added)]);
                    page.table(["User", "Label", "Added"], rows).or_say("No tokens.");
                })
            }
            TokenCommand::Remove(Labelled { user, label }) => {
                register.remove_token(user, label)?;
                done(
                    session,
                    json!({ "user": user, "label": label }),
                    format!("The token {label} of {user} is revoked."),
                )
            }
        }
    }
}
