//! The console, the cabinet and the API.
//!
//! This crate is a part of the `dohovir` binary, and any release may change it. It knows no command line.
//!
//! A request finds its route, is admitted by the route's access, has its body read, and is answered on a blocking
//! thread. The API's routes and the plain forms are made from the office's operations.

mod admission;
mod api;
mod ask;
mod cookies;
mod digest;
mod downloads;
mod forms;
mod http;
mod lang;
mod monitor;
mod pages;
mod problem;
mod route;
mod server;
mod sessions;
mod shared;
mod traffic;
mod uploads;

pub use self::server::serve;
