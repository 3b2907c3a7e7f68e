//! A `postgres://` URL, read as libpq reads it.

use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::str::FromStr;
use std::time::Duration;

use percent_encoding::percent_decode_str;
use tokio_postgres::Config;
use tokio_postgres::config::Host;

use super::tls::Tls;
use crate::backend::Fault;

const DEFAULT_PORT: u16 = 5432;

/// A database and the way into it. No message about it quotes the URL, which may hold a password anywhere.
#[derive(Clone)]
pub struct Server {
    pub(super) config: Box<Config>,
    pub(super) tls: Tls,
}

impl FromStr for Server {
    type Err = Fault;

    fn from_str(url: &str) -> Result<Self, Fault> {
        let (place, parameters) = url.split_once('?').unwrap_or((url, ""));
        // Part of the password would be taken for the host, and shown.
        if place.matches('@').count() > 1 || parameters.contains('@') {
            return Err(malformed("write @ as %40 and ? as %3F inside a password, a name or a parameter"));
        }
        let (mut tls, mut others) = (Tls::default(), Vec::new());
        for parameter in parameters.split('&').filter(|parameter| !parameter.is_empty()) {
            let (key, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            if !tls.set(key, &percent_decode_str(value).decode_utf8_lossy()).map_err(malformed)? {
                others.push(parameter);
            }
        }
        let mut config: Config = format!("{place}?{}", others.join("&")).parse().map_err(unreadable)?;
        if config.get_hosts().is_empty() {
            return Err(malformed("it names no host"));
        }
        set_defaults(&mut config);
        Ok(Self { config: Box::new(config), tls })
    }
}

/// The driver's own defaults would wait for hours on a server that has vanished.
fn set_defaults(config: &mut Config) {
    if config.get_keepalives_idle() == Config::new().get_keepalives_idle() {
        config.keepalives_idle(Duration::from_secs(30));
    }
    config.keepalives_interval(config.get_keepalives_interval().unwrap_or(Duration::from_secs(10)));
    config.keepalives_retries(config.get_keepalives_retries().unwrap_or(3));
    config.tcp_user_timeout(config.get_tcp_user_timeout().copied().unwrap_or(Duration::from_secs(60)));
    config.connect_timeout(config.get_connect_timeout().copied().unwrap_or(Duration::from_secs(10)));
    if config.get_application_name().is_none() {
        config.application_name("dohovir");
    }
    if let (None, Ok(password)) = (config.get_password(), std::env::var("PGPASSWORD")) {
        config.password(password);
    }
}

fn unreadable(error: tokio_postgres::Error) -> Fault {
    // The name of an unknown parameter may be the tail of a password with an & in it.
    let cause = error.source().map(ToString::to_string).filter(|cause| cause.starts_with("invalid value for option"));
    malformed(cause.unwrap_or_else(|| "it has an unknown or unfinished parameter".into()))
}

fn malformed(cause: impl Display) -> Fault {
    Fault::new(format!(
        "cannot read the PostgreSQL URL: {cause}. The form is postgres://USER:PASSWORD@HOST:PORT/DATABASE?sslmode=MODE"
    ))
}

impl Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ports = self.config.get_ports();
        let host = |(index, host): (usize, &Host)| {
            let port = ports.get(index).or(ports.first()).unwrap_or(&DEFAULT_PORT);
            match host {
                Host::Tcp(name) if name.contains(':') => format!("[{name}]:{port}"),
                Host::Tcp(name) => format!("{name}:{port}"),
                Host::Unix(path) => format!("{}:{port}", path.to_string_lossy().replace('/', "%2F")),
            }
        };
        let hosts: Vec<_> = self.config.get_hosts().iter().enumerate().map(host).collect();
        let user = self.config.get_user().map(|user| format!("{user}@")).unwrap_or_default();
        write!(f, "postgres://{user}{}/{}", hosts.join(","), self.config.get_dbname().unwrap_or_default())
    }
}

impl Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
