//! The mail server: its settings, and one connection to it for many letters.

use std::net::IpAddr;
use std::time::Duration;

use clap::{Args, ValueEnum};
use dohovir_domain::{Text, say};
use dohovir_files::email;
use dohovir_store::Fate;
use lettre::address::Envelope;
use lettre::transport::smtp::authentication::{Credentials, DEFAULT_MECHANISMS};
use lettre::transport::smtp::client::{SmtpConnection, TlsParameters};
use lettre::transport::smtp::extension::ClientId;
use lettre::transport::smtp::{Error, SMTP_PORT, SUBMISSION_PORT, SUBMISSIONS_PORT};
use lettre::{Address, Message};
use serde::Deserialize;

use crate::failure::Failure;

const PATIENCE: Duration = Duration::from_secs(60);
const LONGEST_DETAIL: usize = 300;

/// Answers that are about the server or the login, and not about a letter.
const OF_THE_SERVER: [u16; 5] = [421, 454, 530, 534, 535];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Security {
    /// Upgrade to TLS before anything is said; port 587
    Starttls,
    /// TLS from the start; port 465
    Tls,
    /// For a relay on this machine or a trusted network; port 25
    None,
}

/// It has no `Debug`, so that the password cannot reach a log.
#[derive(Args, Clone, Deserialize)]
#[command(next_help_heading = "Mail")]
pub struct MailSettings {
    /// The mail server
    #[arg(long, env = "DOHOVIR_SMTP", hide_env_values = true, value_name = "HOST[:PORT]")]
    smtp: Option<String>,
    #[arg(long, env = "DOHOVIR_SMTP_SECURITY", default_value = "starttls", value_name = "KIND")]
    smtp_security: Security,
    /// The login, if the server wants one
    #[arg(long, env = "DOHOVIR_SMTP_USER", hide_env_values = true, value_name = "NAME")]
    smtp_user: Option<String>,
    /// Better given in the environment, since other users can see a command line
    #[arg(long, env = "DOHOVIR_SMTP_PASSWORD", hide_env_values = true, value_name = "TEXT")]
    smtp_password: Option<String>,
    /// The sender [default: the supplier's e-mail]
    #[arg(long, env = "DOHOVIR_MAIL_FROM", value_name = "ADDRESS", value_parser = email::address)]
    pub mail_from: Option<Address>,
}

pub struct Server {
    host: String,
    port: u16,
    security: Security,
    login: Option<(String, String)>,
    connection: Option<SmtpConnection>,
}

pub struct Reply {
    pub fate: Fate,
    /// The server's words, or the cause.
    pub detail: String,
    /// One of its several addresses was refused.
    pub missed_some: bool,
}

impl MailSettings {
    /// None if no server is set up.
    pub fn server(&self) -> Result<Option<Server>, Failure> {
        let Some(place) = self.smtp.as_deref().map(str::trim).filter(|place| !place.is_empty()) else {
            return Ok(None);
        };
        let security = self.smtp_security;
        let usual = match security {
            Security::Starttls => SUBMISSION_PORT,
            Security::Tls => SUBMISSIONS_PORT,
            Security::None => SMTP_PORT,
        };
        let with_port = place.rsplit_once(':').filter(|_| !place.ends_with(']'));
        let (host, port) = with_port.map_or((place, Some(usual)), |(host, port)| (host, port.parse().ok()));
        // The value is not quoted back: one that is written as a URL may hold the password.
        let Some(port) = port.filter(|_| !host.is_empty() && !host.contains(['/', '@', ' '])) else {
            return Err(Failure::Usage(say!(
                "--smtp is a host and perhaps a port, such as mail.example.com:587. The login goes in --smtp-user and DOHOVIR_SMTP_PASSWORD.",
                "--smtp — це вузол і, за потреби, порт, наприклад mail.example.com:587. Логін і пароль задають окремо."
            )));
        };
        let host = host.trim_matches(['[', ']']).to_owned();
        if self.smtp_user.is_some() != self.smtp_password.is_some() {
            return Err(Failure::Usage(say!(
                "--smtp-user and DOHOVIR_SMTP_PASSWORD go together, and one of them is missing.",
                "--smtp-user і DOHOVIR_SMTP_PASSWORD задають разом, а одного з них бракує."
            )));
        }
        let is_local = host == "localhost" || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback());
        if security == Security::None && self.smtp_password.is_some() && !is_local {
            return Err(Failure::Usage(say!(
                "A password is not sent to another machine in the clear. Use --smtp-security starttls or tls.",
                "Пароль не надсилають на іншу машину відкритим текстом. Задайте --smtp-security starttls або tls."
            )));
        }
        let login = self.smtp_user.clone().zip(self.smtp_password.clone());
        Ok(Some(Server { host, port, security, login, connection: None }))
    }
}

impl Server {
    /// A server refuses a letter whole for one bad address, so such a letter is tried again for each address alone.
    pub fn send(&mut self, message: &Message) -> Reply {
        let (fate, detail) = self.send_to(message, message.envelope());
        let (from, addresses) = (message.envelope().from(), message.envelope().to());
        if fate != Fate::Refused || addresses.len() < 2 {
            return Reply { fate, detail, missed_some: false };
        }
        let (mut fates, mut details) = (Vec::new(), Vec::new());
        for envelope in addresses.iter().flat_map(|to| Envelope::new(from.cloned(), vec![to.clone()])) {
            let (fate, detail) = self.send_to(message, &envelope);
            fates.push(fate);
            details.push(format!("{} {fate}: {detail}", Text::list(envelope.to())));
        }
        // It stays in the outbox while any address may still take it.
        let fate = [Fate::Unreached, Fate::Deferred, Fate::Sent].into_iter().find(|fate| fates.contains(fate));
        Reply {
            fate: fate.unwrap_or(Fate::Refused),
            detail: details.join("; "),
            missed_some: fates.contains(&Fate::Refused),
        }
    }

    fn send_to(&mut self, message: &Message, envelope: &Envelope) -> (Fate, String) {
        let mut connection = match self.connection.take().map_or_else(|| self.connect(message), Ok) {
            Ok(connection) => connection,
            Err(cause) => return (Fate::Unreached, self.told(&cause)),
        };
        match connection.send(envelope, &message.formatted()) {
            Ok(answer) => {
                self.connection = Some(connection);
                (Fate::Sent, self.told(&format!("{} {}", answer.code(), answer.first_line().unwrap_or_default())))
            }
            Err(cause) => {
                connection.abort();
                let fate = match cause.status() {
                    Some(code) if OF_THE_SERVER.contains(&code.into()) => Fate::Unreached,
                    _ if cause.is_permanent() || cause.is_client() => Fate::Refused,
                    _ => Fate::Deferred,
                };
                (fate, self.told(&cause))
            }
        }
    }

    pub fn hang_up(&mut self) {
        self.connection.take().into_iter().for_each(|mut connection| connection.abort());
    }

    fn connect(&self, message: &Message) -> Result<SmtpConnection, Error> {
        let domain = message.envelope().from().map(Address::domain).filter(|domain| domain.is_ascii());
        let hello = domain.map_or_else(ClientId::default, |domain| ClientId::Domain(domain.into()));
        let tls = (self.security != Security::None).then(|| TlsParameters::new(self.host.clone())).transpose()?;
        let (place, at_once) =
            ((self.host.as_str(), self.port), tls.as_ref().filter(|_| self.security == Security::Tls));
        let mut connection = SmtpConnection::connect(place, Some(PATIENCE), &hello, at_once, None)?;
        if let Some(tls) = tls.as_ref().filter(|_| self.security == Security::Starttls) {
            connection.starttls(tls, &hello)?;
        }
        if let Some((user, password)) = self.login.clone() {
            connection.auth(DEFAULT_MECHANISMS, &Credentials::new(user, password))?;
        }
        Ok(connection)
    }

    /// One short line that is fit to be recorded, whatever the server echoes.
    fn told(&self, words: &dyn std::fmt::Display) -> String {
        let mut words = words.to_string();
        if let Some((_, password)) = self.login.as_ref().filter(|(_, password)| !password.is_empty()) {
            words = words.replace(password, "…");
        }
        let words: String = words.replace(char::is_control, " ").chars().take(LONGEST_DETAIL).collect();
        format!("{}:{}: {words}", self.host, self.port)
    }
}
