//! HTTP and HTTPS. Redirects are followed here, since the library drops the body at one.

use std::error::Error;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use kruffy_files::read_limited;
use kruffy_machine::wart::{Answer, Method};
use percent_encoding::{CONTROLS, percent_encode};
use ureq::Body;
use ureq::http::{Request, Response, StatusCode, header};
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};
use url::Url;

use super::{Login, MAX_BODY_SIZE, Result, TIMEOUT, login_in, no_answer, proxy};

const LONGEST_TRANSFER: Duration = Duration::from_secs(600);
const MAX_REDIRECTS: usize = 10;

/// The library names a timeout only by its setting.
pub(super) fn in_plain_words(error: Box<dyn Error>) -> Box<dyn Error> {
    match error.downcast_ref() {
        Some(ureq::Error::Timeout(ureq::Timeout::Global)) => {
            format!("it has taken more than {} minutes", LONGEST_TRANSFER.as_secs() / 60).into()
        }
        Some(ureq::Error::Timeout(_)) => no_answer().into(),
        _ => error,
    }
}

pub(super) fn transfer(mut method: Method, mut url: Url, body: &[u8]) -> Result<Answer> {
    let first = url.clone();
    for _ in 0..=MAX_REDIRECTS {
        // A login is for its own server alone.
        let own_login = if url.origin() == first.origin() { login_in(&first)? } else { None };
        let response = send(method, &url, body, login_in(&url)?.or(own_login))?;
        let status = response.status();
        let location = response.headers().get(header::LOCATION).filter(|_| is_redirect(status));
        let Some(location) = location else { return answer(response) };
        // An old server names its file in its own code page, and wants those very bytes back.
        let next = url.join(&percent_encode(location.as_bytes(), CONTROLS).to_string());
        let next = next.map_err(|error| format!("it is redirected to no address: {error}"))?;
        method = method_after(status, method, &url, &next)?;
        url = next;
    }
    Err(format!("it is redirected more than {MAX_REDIRECTS} times").into())
}

fn is_redirect(status: StatusCode) -> bool {
    matches!(status.as_u16(), 301 | 302 | 303 | 307 | 308)
}

/// How to ask at the new address. An error says why the redirect is not followed.
fn method_after(status: StatusCode, method: Method, from: &Url, to: &Url) -> Result<Method> {
    let redirect = format!("the server answers {status} and points to {to}");
    // A form that sends its user back to itself has taken the post, and must not get it twice.
    let is_result = status == StatusCode::SEE_OTHER || (status == StatusCode::FOUND && to == from);
    match method {
        _ if !matches!(to.scheme(), "http" | "https") => {
            Err(format!("{redirect}, which is no web address").into())
        }
        Method::Get => Ok(Method::Get),
        Method::Post if is_result => Ok(Method::Get),
        Method::Put if is_result => Err(format!("{redirect}, but confirms no storing").into()),
        _ if from.scheme() == "https" && to.scheme() == "http" => {
            Err(format!("{redirect}, where the text would travel unencrypted").into())
        }
        _ => Ok(method),
    }
}

fn send(method: Method, url: &Url, body: &[u8], login: Option<Login>) -> Result<Response<Body>> {
    let mut config = ureq::Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .timeout_connect(Some(TIMEOUT))
        .timeout_recv_response(Some(TIMEOUT))
        .timeout_global(Some(LONGEST_TRANSFER));
    if url.scheme() == "https" {
        config = config.tls_config(TlsConfig::builder().root_certs(trusted_roots()?).build());
    }
    let mut request = Request::builder();
    if let Some(login) = login {
        request = request.header(header::AUTHORIZATION, basic(&login));
    }
    let (agent, request) = proxy::route(url, config, request)?;
    let response = match method {
        Method::Get => agent.run(request.method("GET").body(())?),
        Method::Put => agent.run(request.method("PUT").body(body)?),
        Method::Post => {
            let form = request.header(header::CONTENT_TYPE, "application/x-www-form-urlencoded");
            agent.run(form.method("POST").body(body)?)
        }
    };
    Ok(response?)
}

pub(super) fn basic(login: &Login) -> String {
    format!("Basic {}", BASE64_STANDARD.encode(format!("{}:{}", login.user, login.password)))
}

fn answer(mut response: Response<Body>) -> Result<Answer> {
    let status = response.status();
    let mut header = format!("{:?} {status}\r\n", response.version());
    for (name, value) in response.headers() {
        header += &format!("{name}: {}\r\n", String::from_utf8_lossy(value.as_bytes()));
    }
    let body = read_limited(response.body_mut().as_reader(), MAX_BODY_SIZE, 0)?;
    let refusal = (!status.is_success()).then(|| format!("the server answers {status}"));
    Ok(Answer { header, body, refusal })
}

/// Mozilla's roots, unless `SSL_CERT_FILE` names others, as it does for OpenSSL.
fn trusted_roots() -> Result<RootCerts> {
    let Some(path) = std::env::var_os("SSL_CERT_FILE") else { return Ok(RootCerts::WebPki) };
    let pem = std::fs::read(path).map_err(|error| format!("cannot read SSL_CERT_FILE: {error}"))?;
    let mut roots = Vec::new();
    for item in parse_pem(&pem) {
        if let PemItem::Certificate(root) = item? {
            roots.push(root);
        }
    }
    Ok(RootCerts::new_with_certs(&roots))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_body_does_not_follow_a_redirect_out_of_https() {
        let [from, to] = ["https://host/a", "http://host/a"].map(|it| Url::parse(it).unwrap());
        let after = |method| method_after(StatusCode::TEMPORARY_REDIRECT, method, &from, &to);
        assert!(after(Method::Put).unwrap_err().to_string().contains("unencrypted"));
        assert_eq!(after(Method::Get).unwrap(), Method::Get);
    }
}
