//! The users of a store: one private value each, and one that lists their names.

use std::collections::BTreeSet;

use dohovir_domain::{refuse, say};
use dohovir_store::PrivateLock;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::secret;
use super::user::{Profile, Token, User, UserName};
use crate::failure::Failure;
use crate::office::Office;
use crate::operation::Call;

const NAMES: &str = "users";
const TOKEN_PREFIX: &str = "dohovir_";

pub struct Register<'a> {
    office: &'a Office,
    dry_run: bool,
}

fn key(name: &str) -> String {
    format!("user/{name}")
}

impl<'a> Register<'a> {
    pub fn of(office: &'a Office) -> Register<'a> {
        Register { office, dry_run: false }
    }

    /// For an operation, whose dry run checks each change and saves none. Users are kept apart from the log, so they
    /// have neither a past nor keys.
    pub(super) fn for_call(call: &Call<'a>) -> Result<Register<'a>, Failure> {
        if call.looks_at_the_past() || call.has_key() {
            return Err(Failure::Usage(say!(
                "Users and tokens are not in the log of events, so they take no --known-at or --key.",
                "Користувачів і токенів немає в журналі подій, тож --known-at і --key до них не застосовні."
            )));
        }
        Ok(Register { office: call.office()?, dry_run: call.is_dry_run() })
    }

    pub fn find(&self, name: &str) -> Result<Option<User>, Failure> {
        name.parse().map_or(Ok(None), |UserName(name)| self.read(&key(&name)))
    }

    /// By name.
    pub fn all(&self) -> Result<Vec<User>, Failure> {
        self.names()?.iter().filter_map(|name| self.find(name).transpose()).collect()
    }

    pub fn by_password(&self, name: &str, password: &str) -> Result<Option<User>, Failure> {
        let user = self.find(name)?;
        let right = secret::is_password(password, user.as_ref().map(|user| user.password.as_str()));
        Ok(user.filter(|_| right))
    }

    pub fn by_token(&self, token: &str) -> Result<Option<User>, Failure> {
        let name = || String::from_utf8(hex::decode(token.strip_prefix(TOKEN_PREFIX)?.split_once('_')?.0).ok()?).ok();
        let (user, digest) = (name().map_or(Ok(None), |name| self.find(&name))?, secret::digest(token));
        Ok(user.filter(|user| user.tokens.iter().any(|token| token.digest == digest)))
    }

    pub fn add(&self, profile: Profile, password: &str) -> Result<(), Failure> {
        if profile.is_consumer() == (profile.code.is_none() && profile.contracts.is_empty()) {
            refuse!(
                "consumer-ties",
                "A consumer needs --code or --contract, and no other role takes them.",
                "Для споживача потрібно вказати --code або --contract; для інших ролей їх не вказують."
            );
        }
        let books = self.office.store.read()?;
        profile.contracts.iter().try_for_each(|id| books.ordinal(id).map(drop))?;
        let (name, password) = (profile.name.clone(), secret::hash_password(password)?);
        let mut writer = self.lock()?;
        if self.find(&name)?.is_some() {
            refuse!(
                "user-exists",
                "There is a user {name} already. `dohovir user password {name}` sets a new password.",
                "Користувач {name} уже існує."
            );
        }
        // The list goes first: after a crash it may name a user who is not there, but never hides one who is.
        let mut names = self.names()?;
        names.insert(name.clone());
        self.save(&mut writer, NAMES, Some(names))?;
        self.save(&mut writer, &key(&name), Some(User { profile, password, tokens: Vec::new() }))
    }

    pub fn remove(&self, name: &str) -> Result<(), Failure> {
        let mut writer = self.lock()?;
        let (name, mut names) = (self.user(name)?.profile.name, self.names()?);
        names.remove(&name);
        self.save(&mut writer, &key(&name), None::<User>)?;
        self.save(&mut writer, NAMES, Some(names))
    }

    /// Ends the user's sessions too.
    pub fn set_password(&self, name: &str, password: &str) -> Result<User, Failure> {
        let hash = secret::hash_password(password)?;
        self.change(name, |user| {
            user.password = hash;
            Ok(())
        })
    }

    /// Gives the token, which cannot be had again.
    pub fn add_token(&self, name: &str, label: &str) -> Result<String, Failure> {
        let token = format!("{TOKEN_PREFIX}{}_{}", hex::encode(name), secret::random()?);
        self.change(name, |user| {
            if user.tokens.iter().any(|token| token.label == label) {
                refuse!(
                    "token-exists",
                    "{name} has a token labelled {label} already. Give another --label, or remove that token first.",
                    "У користувача {name} уже є токен із позначкою {label}."
                );
            }
            user.tokens.push(Token {
                label: label.into(),
                added: (self.office.clock)(),
                digest: secret::digest(&token),
            });
            Ok(())
        })?;
        Ok(token)
    }

    pub fn remove_token(&self, name: &str, label: &str) -> Result<(), Failure> {
        let remove = |user: &mut User| {
            let Some(index) = user.tokens.iter().position(|token| token.label == label) else {
                refuse!(
                    "unknown-token",
                    "{name} has no token labelled {label}. `dohovir token list` shows those that there are.",
                    "У користувача {name} немає токена з позначкою {label}."
                );
            };
            user.tokens.remove(index);
            Ok(())
        };
        self.change(name, remove).map(drop)
    }

    fn user(&self, name: &str) -> Result<User, Failure> {
        match self.find(name)? {
            Some(user) => Ok(user),
            None => refuse!(
                "unknown-user",
                "There is no user {name}. `dohovir user list` shows those that there are.",
                "Користувача {name} немає."
            ),
        }
    }

    fn change(&self, name: &str, change: impl FnOnce(&mut User) -> Result<(), Failure>) -> Result<User, Failure> {
        let mut writer = self.lock()?;
        let mut user = self.user(name)?;
        change(&mut user)?;
        self.save(&mut writer, &key(&user.profile.name), Some(&user))?;
        Ok(user)
    }

    fn names(&self) -> Result<BTreeSet<String>, Failure> {
        Ok(self.read(NAMES)?.unwrap_or_default())
    }

    fn lock(&self) -> Result<PrivateLock<'_>, Failure> {
        Ok(self.office.store.link().lock_private()?)
    }

    fn read<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, Failure> {
        let stored = self.office.store.link().private(key)?;
        stored.map_or(Ok(None), |bytes| serde_json::from_slice(&bytes).map_err(Failure::fault))
    }

    fn save(&self, writer: &mut PrivateLock<'_>, key: &str, value: Option<impl Serialize>) -> Result<(), Failure> {
        let bytes = serde_json::to_vec(&value).map_err(Failure::fault)?;
        if self.dry_run { Ok(()) } else { Ok(writer.set(key, &bytes)?) }
    }
}
