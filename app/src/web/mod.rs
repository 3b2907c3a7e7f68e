//! The console, the cabinet and the API.
//!
//! A request finds its [`Route`], is admitted by the route's [`Access`](route::Access), has its body read, and is
//! answered on a blocking thread by the same use cases that the command line calls.

mod api;
mod ask;
mod downloads;
mod forms;
mod lang;
mod monitor;
mod pages;
mod problem;
mod route;
mod sessions;

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Instant;

use axum::Router;
use axum::body::Body;
use axum::extract::{ConnectInfo, RawPathParams, Request, State};
use axum::http::{HeaderValue, Method, header};
use axum::response::Response;
use axum::routing::any;
use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tokio::task::{JoinError, spawn_blocking};

use self::ask::Ask;
use self::lang::Lang;
use self::problem::Problem;
use self::route::Route;
use crate::failure::Failure;
use crate::office::Office;

/// No script runs at all, and nothing is loaded from elsewhere.
const CONTENT_POLICY: &str =
    "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// What all requests share.
struct Web {
    office: Arc<Office>,
    routes: Vec<Route>,
    traffic: monitor::Traffic,
    sessions: sessions::Sessions,
    held: forms::Held,
    digests: pages::Digests,
}

/// Serves until `shutdown`, and then until the requests under way are answered.
pub async fn serve(
    office: Arc<Office>,
    listener: TcpListener,
    shutdown: impl Future<Output = ()> + Send + 'static,
) -> Result<(), Failure> {
    let routes = [api::routes(), monitor::routes(), pages::routes(), forms::routes()].into_iter().flatten().collect();
    let (traffic, sessions, held, digests) = Default::default();
    let web = Arc::new(Web { office, routes, traffic, sessions, held, digests });

    let mut by_path: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    web.routes.iter().enumerate().for_each(|(index, route)| by_path.entry(&route.path).or_default().push(index));
    let handler = |candidates: Vec<usize>| {
        any(|State(web), ConnectInfo(peer), path: Result<RawPathParams, _>, request: Request| {
            let named = path.iter().flatten().map(|(name, value)| (name.to_owned(), value.to_owned()));
            let (parts, body) = request.into_parts();
            respond(Ask::new(web, parts, named.collect(), peer), body, candidates)
        })
    };
    let router = by_path.into_iter().fold(Router::new(), |router, (path, routes)| router.route(path, handler(routes)));
    let router = router.fallback(handler(Vec::new())).layer(axum::extract::DefaultBodyLimit::disable());

    let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
    let service = router.with_state(web.clone()).into_make_service_with_connect_info::<SocketAddr>();
    axum::serve(listener, service).with_graceful_shutdown(shutdown).await.map_err(Failure::fault)
}

/// `candidates` are the routes of the request's path.
async fn respond(ask: Ask, body: Body, candidates: Vec<usize>) -> Response {
    let (web, started) = (ask.web.clone(), Instant::now());
    let method = if ask.method == Method::HEAD { &Method::GET } else { &ask.method };
    let found = candidates.iter().copied().find(|index| web.routes[*index].method == method);
    let chosen_language = Lang::from_code(ask.field("lang"));
    let answered = match found {
        Some(index) => answer(ask, body, index).await,
        None => spawn_blocking(move || unrouted(ask, &candidates)).await,
    };
    let mut response = answered.unwrap_or_else(|panic| {
        tracing::error!(cause = %panic, "request failed");
        api::refusal(&Failure::fault("the request could not be answered").into())
    });
    if let Some(lang) = chosen_language {
        let cookie = format!("{}={}; Path=/; Max-Age=31536000; HttpOnly; SameSite=Lax", lang::COOKIE, lang.code());
        response = with_header(response, header::SET_COOKIE, &cookie);
    }
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    web.traffic.count(response.status(), started.elapsed());
    response
}

/// No body is read before its sender is admitted.
async fn answer(mut ask: Ask, body: Body, index: usize) -> Result<Response, JoinError> {
    let web = ask.web.clone();
    let admit = move |ask: &mut Ask| ask.web.clone().routes[index].admit(ask);
    let run = move |ask: &Ask| ask.web.routes[index].run(ask).unwrap_or_else(|problem| refuse(ask, problem));
    if web.routes[index].method == Method::GET {
        let whole = move || admit(&mut ask).map_or_else(|problem| refuse(&ask, problem), |()| run(&ask));
        return spawn_blocking(whole).await;
    }
    let (admitted, mut ask) = spawn_blocking(move || (admit(&mut ask), ask)).await?;
    let read = match admitted {
        Ok(()) => ask.read_body(body, web.routes[index].takes_files).await,
        refused => refused,
    };
    spawn_blocking(move || read.map_or_else(|problem| refuse(&ask, problem), |()| run(&ask))).await
}

fn unrouted(mut ask: Ask, candidates: &[usize]) -> Response {
    ask.user = route::caller(&ask).unwrap_or_default();
    let methods: Vec<&str> = candidates.iter().map(|index| ask.web.routes[*index].method.as_str()).collect();
    match methods.is_empty() {
        true => refuse(&ask, Problem::not_found()),
        false => with_header(refuse(&ask, Problem::wrong_method()), header::ALLOW, &methods.join(", ")),
    }
}

fn refuse(ask: &Ask, problem: Problem) -> Response {
    let problem = problem.fit_for(ask);
    if ask.is_for_programs() { api::refusal(&problem) } else { pages::refusal(ask, &problem) }
}

fn content(media_type: &str, body: impl Into<Body>) -> Response {
    with_header(Response::new(body.into()), header::CONTENT_TYPE, media_type)
}

fn with_header(mut response: Response, name: header::HeaderName, value: &str) -> Response {
    if let Ok(value) = HeaderValue::from_str(value) {
        response.headers_mut().append(name, value);
    }
    response
}

/// As one segment of a path, or one value of a query.
fn encoded(value: impl std::fmt::Display) -> String {
    use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
    utf8_percent_encode(&value.to_string(), RESERVED).to_string()
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};

    use super::*;
    use dohovir_store::Flaky;

    #[test]
    fn a_request_that_meets_a_repair_of_the_store_is_answered() {
        let (store, runtime) =
            (Arc::<Flaky>::default(), tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap());
        let office = Arc::new(Office::new(store.clone(), Arc::new(chrono::Utc::now)));
        let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
        let mut stream = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        *store.repair_after.lock() = Some(0);
        runtime.spawn(serve(office, listener, std::future::pending()));
        let ask = move || {
            let mut answer = String::new();
            stream.write_all(b"GET /healthz HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n").unwrap();
            stream.read_to_string(&mut answer).map(|_| answer).unwrap()
        };
        let answer = runtime.block_on(runtime.spawn_blocking(ask)).unwrap();
        assert!(answer.starts_with("HTTP/1.1 200"), "{answer}");
        assert_eq!(*store.repair_after.lock(), None);
    }
}
