use super::{OTHER_IN_PATH, PASSWORD, Site};

#[test]
fn the_cookie_is_new_at_sign_in_hidden_from_scripts_and_secure_behind_tls() {
    let site = Site::start();
    let browser = site.stranger();
    browser.get("/sign-in");
    let planted = browser.clone();
    let signed_in = browser.sign_in("Operator", PASSWORD).is(303);
    assert!(signed_in.header("set-cookie").unwrap().ends_with("; Path=/; HttpOnly; SameSite=Lax"));
    planted.get("/contracts").is(303);

    let page = browser.get("/contracts").is(200);
    assert!(page.header("content-security-policy").unwrap().starts_with("default-src 'none'"));
    assert_eq!(page.header("cache-control"), Some("no-store"));
    let copy = browser.clone();
    browser.submit(&page, "/sign-out", &[]).is(303);
    copy.get("/contracts").is(303);

    let proxied = site.stranger().with("X-Forwarded-Proto", "https");
    assert!(proxied.sign_in("operator", PASSWORD).header("set-cookie").unwrap().ends_with("; Secure"));
}

#[test]
fn a_form_needs_its_own_sessions_token_and_its_own_site() {
    let site = Site::start();
    let (browser, other, path) = (site.browser("operator"), site.browser("operator"), "/contracts/K-1/do/payment");
    let fields = [("amount", "100"), ("account", "energy")];
    browser.form(path, &fields).is(403);
    browser.submit(&other.get(path), path, &fields).is(403);
    browser.with("Sec-Fetch-Site", "cross-site").fill(path, &fields).is(403);
    browser.with("Sec-Fetch-Site", "same-origin").fill(path, &fields).is(200);
    browser.form("/sign-out", &[]).is(403);
    site.stranger().form("/sign-in", &[("name", "operator"), ("password", PASSWORD)]).is(403);
}

#[test]
fn five_wrong_passwords_stop_that_address_and_no_other() {
    let site = Site::start();
    let from = |address: &str| site.stranger().with("Accept-Language", "en").with("X-Forwarded-For", address);
    for name in ["operator", "nobody"] {
        for _ in 0..5 {
            from("127.0.0.2").sign_in(name, "a guess").is(403).says("The name or the password is wrong.");
        }
        from("127.0.0.2").sign_in(name, PASSWORD).is(429);
    }
    from("127.0.0.9, 127.0.0.2").sign_in("operator", PASSWORD).is(429);
    from("127.0.0.3").sign_in("operator", PASSWORD).is(303);
}

#[test]
fn signing_in_leads_back_to_the_page_asked_for_and_never_to_another_site() {
    let site = Site::start();
    let asked = site.stranger().get("/contracts?search=K-2").is(303);
    let cases = [
        (asked.header("location").unwrap(), "/contracts?search=K-2"),
        ("/sign-in?next=//example.com", "/"),
        ("/sign-in?next=/%5Cexample.com", "/"),
    ];
    for (door, next) in cases {
        let browser = site.stranger();
        let entered = browser.submit(&browser.get(door), "/sign-in", &[("name", "auditor"), ("password", PASSWORD)]);
        assert_eq!(entered.header("location"), Some(next));
    }
}

#[test]
fn a_new_password_ends_the_users_other_sessions() {
    let site = Site::start();
    let (browser, other, new) = (site.browser("consumer"), site.browser("consumer"), "another made-up one");
    browser.fill("/account", &[("password", "a guess"), ("new", new), ("again", new)]).is(403);
    browser.fill("/account", &[("password", PASSWORD), ("new", "short"), ("again", "short")]).is(409);
    browser.fill("/account", &[("password", PASSWORD), ("new", new), ("again", new)]).is(303);
    browser.get("/account").is(200);
    other.get("/account").is(303);
    site.stranger().sign_in("consumer", new).is(303);
}

#[test]
fn names_and_typed_text_are_escaped() {
    let site = Site::start();
    let (browser, contract) = (site.browser("operator"), format!("/contracts/{OTHER_IN_PATH}"));
    let typed = "%22%3E%3Cscript%3E";
    let paths = [
        "/contracts",
        &contract,
        &format!("{contract}/history"),
        &format!("/contracts?search={typed}"),
        &format!("/contracts/K-1?on={typed}"),
    ];
    let pages = paths.map(|path| browser.get(path));
    for page in pages.into_iter().chain([browser.fill("/contracts/K-1/do/payment", &[("amount", "\"><script>")])]) {
        assert!(!page.says("&lt;script&gt;").body.contains("<script"));
    }
}

#[test]
fn pages_are_in_ukrainian_unless_english_is_asked_for() {
    let site = Site::start();
    let browser = site.stranger();
    browser.sign_in("consumer", PASSWORD);
    browser.get("/contracts/K-1").says("<html lang=\"uk\">").says("50 184,34").says("10.04.2024");
    let english = browser.get("/contracts/K-1?lang=en").says("To pay").says("50 184.34").says("2024-04-10");
    assert!(english.header("set-cookie").unwrap().starts_with("dohovir_lang=en"));
}
