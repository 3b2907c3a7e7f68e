//! From a connection to the route that answers it.

use std::collections::BTreeMap;
use std::io;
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
use dohovir_office::{Failure, Office};
use tokio::net::TcpListener;
use tokio::task::{JoinError, spawn_blocking};

use crate::ask::Ask;
use crate::http::with_header;
use crate::lang::Lang;
use crate::problem::Problem;
use crate::route::Route;
use crate::shared::Shared;
use crate::{admission, api, forms, lang, monitor, pages};

/// No script runs at all, and nothing is loaded from elsewhere.
const CONTENT_POLICY: &str =
    "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// Serves until `shutdown`, and then until the requests under way are answered.
pub async fn serve(
    office: Arc<Office>,
    listener: TcpListener,
    shutdown: impl Future<Output = ()> + Send + 'static,
) -> io::Result<()> {
    let mut routes: Vec<Route> =
        [api::routes(), monitor::routes(), pages::routes(), forms::routes()].into_iter().flatten().collect();
    routes.push(api::openapi_route(&routes));
    routes.sort_by_key(|route| route.method != Method::GET);
    let (traffic, sessions, held, digests) = Default::default();
    let shared = Arc::new(Shared { office, traffic, sessions, held, digests });

    let mut by_path: BTreeMap<String, Vec<Arc<Route>>> = BTreeMap::new();
    routes.into_iter().for_each(|route| by_path.entry(route.path.clone()).or_default().push(Arc::new(route)));
    let handler = |candidates: Vec<Arc<Route>>| {
        any(|State(shared), ConnectInfo(peer), path: Result<RawPathParams, _>, request: Request| {
            let named = path.iter().flatten().map(|(name, value)| (name.to_owned(), value.to_owned()));
            let (parts, body) = request.into_parts();
            respond(Ask::new(shared, parts, named.collect(), peer), body, candidates)
        })
    };
    let router = by_path.into_iter().fold(Router::new(), |router, (path, routes)| router.route(&path, handler(routes)));
    let router = router.fallback(handler(Vec::new())).layer(axum::extract::DefaultBodyLimit::disable());

    let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
    let service = router.with_state(shared).into_make_service_with_connect_info::<SocketAddr>();
    axum::serve(listener, service).with_graceful_shutdown(shutdown).await
}

/// `candidates` are the routes of the request's path.
async fn respond(ask: Ask, body: Body, candidates: Vec<Arc<Route>>) -> Response {
    let (shared, started) = (ask.shared.clone(), Instant::now());
    let method = if ask.method == Method::HEAD { &Method::GET } else { &ask.method };
    let found = candidates.iter().find(|route| route.method == method).cloned();
    let chosen_language = Lang::from_code(ask.field("lang"));
    let answered = match found {
        Some(route) => answer(ask, body, route).await,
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
    shared.traffic.count(response.status(), started.elapsed());
    response
}

/// No body is read before its sender is admitted.
async fn answer(mut ask: Ask, body: Body, route: Arc<Route>) -> Result<Response, JoinError> {
    let finish = |ask: &Ask, route: &Route, ready: Result<(), Problem>| {
        ready.and_then(|()| admission::run(route, ask)).unwrap_or_else(|problem| refuse(ask, problem))
    };
    if route.method == Method::GET {
        let whole = move || {
            let admitted = admission::admit(&route, &mut ask);
            finish(&ask, &route, admitted)
        };
        return spawn_blocking(whole).await;
    }
    let (admitted, mut ask, route) = spawn_blocking(move || (admission::admit(&route, &mut ask), ask, route)).await?;
    let read = match admitted {
        Ok(()) => ask.read_body(body, route.takes_files).await,
        refused => refused,
    };
    spawn_blocking(move || finish(&ask, &route, read)).await
}

fn unrouted(mut ask: Ask, candidates: &[Arc<Route>]) -> Response {
    ask.user = admission::caller(&ask).unwrap_or_default();
    let methods: Vec<&str> = candidates.iter().map(|route| route.method.as_str()).collect();
    match methods.is_empty() {
        true => refuse(&ask, Problem::not_found()),
        false => with_header(refuse(&ask, Problem::wrong_method()), header::ALLOW, &methods.join(", ")),
    }
}

fn refuse(ask: &Ask, problem: Problem) -> Response {
    let problem = ask.fitted(problem);
    if ask.is_for_programs() { api::refusal(&problem) } else { pages::refusal(ask, &problem) }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};

    use dohovir_store::Flaky;

    use super::*;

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
