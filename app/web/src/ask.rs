//! One request: who sent it, and what it holds.

use std::net::{IpAddr, SocketAddr};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::body::Bytes;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::header;
use axum::http::request::Parts;
use axum::http::{HeaderMap, Uri};
use axum::http::{Method, StatusCode};
use dohovir_domain::{Invalid, say};
use dohovir_office::access::role::Role;
use dohovir_office::access::user::Profile;
use dohovir_office::{Audience, Inquiry, Occasion, Office};
use dohovir_store::MayBeFault;

use crate::lang;
use crate::lang::Lang;
use crate::problem::Problem;
use crate::shared::Shared;
use crate::uploads::Upload;

const KIB: usize = 1 << 10;
const FORM_BYTES: usize = 64 * KIB;
const CONSUMER_FILE_BYTES: usize = 8 * KIB * KIB;
const OPERATOR_FILE_BYTES: usize = 256 * KIB * KIB;
const MOST_PARTS: usize = 1000;
/// A body gets this long, and as long again for each 16 MiB that it may have.
const BODY_TIME: Duration = Duration::from_secs(60);

pub struct Ask {
    pub shared: Arc<Shared>,
    pub method: Method,
    pub uri: Uri,
    peer: SocketAddr,
    headers: HeaderMap,
    /// What stands for each `{name}` of the route's path.
    pub path: Vec<(String, String)>,
    /// Those of the query, then those of a form.
    pub fields: Vec<(String, String)>,
    pub uploads: Vec<Upload>,
    /// A body that is not a form.
    pub raw: Bytes,
    pub user: Option<Profile>,
}

fn pairs(encoded: &[u8]) -> impl Iterator<Item = (String, String)> {
    form_urlencoded::parse(encoded).into_owned()
}

impl Ask {
    pub fn new(shared: Arc<Shared>, parts: Parts, path: Vec<(String, String)>, peer: SocketAddr) -> Ask {
        let Parts { method, uri, headers, .. } = parts;
        let fields = pairs(uri.query().unwrap_or_default().as_bytes()).collect();
        Ask { shared, method, uri, peer, headers, path, fields, uploads: Vec::new(), raw: Bytes::new(), user: None }
    }

    pub fn office(&self) -> &Office {
        &self.shared.office
    }

    /// Runs `work` again if the store repaired itself under it. It must be harmless to repeat.
    pub fn retrying<T>(&self, work: impl FnMut() -> Result<T, Problem>) -> Result<T, Problem> {
        self.office().store.link().retrying(work)
    }

    pub fn header(&self, name: impl header::AsHeaderName) -> Option<&str> {
        std::str::from_utf8(self.headers.get_all(name).iter().next_back()?.as_bytes()).ok()
    }

    pub fn cookie(&self, name: &str) -> Option<&str> {
        let all =
            self.headers.get_all(header::COOKIE).iter().filter_map(|line| std::str::from_utf8(line.as_bytes()).ok());
        all.flat_map(|line| line.split(';')).find_map(|cookie| cookie.trim().strip_prefix(name)?.strip_prefix('='))
    }

    /// The one chosen on a page, else English for a browser that puts it first, else Ukrainian.
    pub fn lang(&self) -> Lang {
        let preferred = self.header(header::ACCEPT_LANGUAGE).and_then(|languages| languages.get(..2));
        let codes = [Some(self.field("lang")), self.cookie(lang::COOKIE), preferred];
        codes.into_iter().flatten().find_map(Lang::from_code).unwrap_or(Lang::Uk)
    }

    /// Logs a fault, and gives the problem as this sender may read it.
    pub fn fitted(&self, problem: Problem) -> Problem {
        if problem.is_fault() {
            tracing::error!(method = %self.method, path = self.uri.path(), cause = %problem.message, "request failed");
        }
        if self.is_staff() { problem } else { problem.for_outsiders() }
    }

    /// Such an address takes a token and never a cookie, and refuses in JSON.
    pub fn is_for_programs(&self) -> bool {
        self.uri.path().starts_with("/api/") || ["/healthz", "/metrics"].contains(&self.uri.path())
    }

    /// A proxy on this machine is believed about whom it speaks for. It adds that address last.
    pub fn client(&self) -> IpAddr {
        let forwarded = self.header("x-forwarded-for").and_then(|all| all.rsplit(',').next()?.trim().parse().ok());
        let peer = self.peer.ip().to_canonical();
        match forwarded.filter(|_| peer.is_loopback()).unwrap_or(peer).to_canonical() {
            // One subscriber has a whole /64.
            IpAddr::V6(address) => IpAddr::V6((u128::from(address) >> 64 << 64).into()),
            address => address,
        }
    }

    /// Without its parameters.
    pub fn media_type(&self) -> &str {
        self.header(header::CONTENT_TYPE).and_then(|value| value.split(';').next()).unwrap_or_default().trim()
    }

    /// Empty if it is not there.
    pub fn field(&self, name: &str) -> &str {
        self.fields.iter().rfind(|(key, _)| key == name).map_or("", |(_, value)| value)
    }

    pub fn parsed<T: FromStr<Err = Invalid>>(&self, name: &str) -> Result<Option<T>, Invalid> {
        Some(self.field(name).trim()).filter(|text| !text.is_empty()).map(str::parse).transpose()
    }

    pub fn count(&self, name: &str) -> Result<Option<usize>, Problem> {
        let count = Some(self.field(name)).filter(|text| !text.is_empty()).map(str::parse::<u32>).transpose();
        let wrong = |_| Problem::usage(say!("`{name}` must be a whole number.", "«{name}» має бути цілим числом."));
        Ok(count.map_err(wrong)?.map(|count| count as usize))
    }

    /// The value of `{name}` in the route's path.
    pub fn named<T: FromStr>(&self, name: &str) -> Result<T, Problem> {
        let value = self.path.iter().find(|(key, _)| key == name);
        value.and_then(|(_, value)| value.parse().ok()).ok_or_else(Problem::not_found)
    }

    pub fn profile(&self) -> Result<&Profile, Problem> {
        self.user.as_ref().ok_or_else(Problem::unknown_caller)
    }

    pub fn is(&self, role: Role) -> bool {
        self.user.as_ref().is_some_and(|user| user.role == role)
    }

    pub fn is_staff(&self) -> bool {
        self.is(Role::Operator) || self.is(Role::Auditor)
    }

    /// As of today.
    pub fn inquiry(&self) -> Result<Inquiry, Problem> {
        Ok(Inquiry { audience: self.audience()?, ..self.office().inquire(&Occasion::new(self.office().today(), ""))? })
    }

    pub fn audience(&self) -> Result<Audience, Problem> {
        let Some(consumer) = self.user.as_ref().filter(|user| user.is_consumer()) else { return Ok(Audience::Staff) };
        Ok(Audience::Consumer(consumer.own(&self.office().store.read()?)?))
    }

    /// As of the day `on`, which only staff can choose.
    pub fn inquiry_on_day(&self) -> Result<Inquiry, Problem> {
        let inquiry = self.inquiry()?;
        Ok(Inquiry { day: self.parsed("on")?.filter(|_| self.is_staff()).unwrap_or(inquiry.day), ..inquiry })
    }

    /// A user's idempotency keys meet nobody else's.
    pub fn own_key(&self, key: &str) -> Result<String, Problem> {
        Ok(format!("{}:{key}", self.profile()?.name))
    }

    pub async fn read_body(&mut self, body: Body, takes_files: bool) -> Result<(), Problem> {
        let limit = match takes_files {
            true if self.is(Role::Operator) => OPERATOR_FILE_BYTES,
            true if self.user.is_some() => CONSUMER_FILE_BYTES,
            _ => FORM_BYTES,
        };
        let too_large = || {
            let kib = limit / KIB;
            let message = say!(
                "The request is over the limit of {kib} KiB, or was cut short.",
                "Запит перевищує межу {kib} КіБ або надійшов не повністю."
            );
            Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "too-large", message)
        };
        if self
            .header(header::CONTENT_LENGTH)
            .and_then(|text| text.parse().ok())
            .is_some_and(|size: usize| size > limit)
        {
            return Err(too_large());
        }
        let patience = BODY_TIME * (1 + (limit >> 24) as u32);
        let read = tokio::time::timeout(patience, axum::body::to_bytes(body, limit)).await;
        let bytes = read.ok().and_then(Result::ok).ok_or_else(too_large)?;
        match self.media_type() {
            "multipart/form-data" => self.read_parts(bytes).await.ok_or_else(|| {
                Problem::usage(say!("The multipart body cannot be read.", "Не вдається прочитати надіслану форму."))
            })?,
            // `curl --data` gives this type to JSON and to files too.
            "application/x-www-form-urlencoded" if !self.is_for_programs() => {
                self.fields.extend(pairs(&bytes).take(MOST_PARTS))
            }
            _ => self.raw = bytes,
        }
        Ok(())
    }

    async fn read_parts(&mut self, bytes: Bytes) -> Option<()> {
        let mut request = Request::new(Body::from(bytes));
        *request.headers_mut() = self.headers.clone();
        axum::extract::DefaultBodyLimit::disable().apply(&mut request);
        let mut parts = Multipart::from_request(request, &()).await.ok()?;
        for _ in 0..MOST_PARTS {
            let Some(part) = parts.next_field().await.ok()? else { return Some(()) };
            let (name, file) = (part.name()?.to_owned(), part.file_name().map(str::to_owned));
            let bytes = part.bytes().await.ok()?;
            match file {
                // A browser sends a file field that was left empty, too.
                Some(file) if file.is_empty() && bytes.is_empty() => {}
                Some(file) => self.uploads.push(Upload { name: file, bytes }),
                None if bytes.len() > FORM_BYTES => return None,
                None => self.fields.push((name, String::from_utf8(bytes.to_vec()).ok()?)),
            }
        }
        None
    }
}
