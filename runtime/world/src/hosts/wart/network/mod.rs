//! Transfers over HTTP, HTTPS and FTP.

mod ftp;
mod http;
mod proxy;

use std::error::Error;
use std::time::Duration;

use kruffy_machine::limits::MAX_VALUE_SIZE;
use kruffy_machine::wart::{Answer, Method};
use percent_encoding::percent_decode_str;
use url::Url;

const MAX_BODY_SIZE: u64 = MAX_VALUE_SIZE as u64;
/// For connecting, and for the start of an answer.
const TIMEOUT: Duration = Duration::from_secs(30);

/// Callers only show the error.
type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub(super) struct Login {
    pub(super) user: String,
    pub(super) password: String,
}

/// Blanks and accents in `address` are encoded, and what is already encoded stays as it is.
pub(super) fn transfer(method: Method, address: &str, body: &[u8], login: Login) -> Result<Answer> {
    let url =
        Url::parse(&with_percent_signs_encoded(address.trim())).map_err(|error| match error {
            url::ParseError::InvalidPort if address.contains('@') => {
                "in a login, write `/` as %2F, `?` as %3F and `#` as %23".to_owned()
            }
            _ => format!("this is no address: {error}"),
        })?;
    match (url.scheme(), method) {
        ("http" | "https", _) => http::transfer(method, url, body).map_err(http::in_plain_words),
        ("ftp", Method::Post) => Err("FTP takes no POST; use STORE".into()),
        ("ftp", _) => {
            let login = match login_in(&url)? {
                Some(own) if url.password().is_none() => Login { user: own.user, ..login },
                own => own.unwrap_or(login),
            };
            ftp::transfer(method, &url, body, &login)
        }
        (scheme, _) => Err(format!("`{scheme}` is not one of http, https and ftp").into()),
    }
}

fn no_answer() -> String {
    format!("the server has not answered for {} seconds", TIMEOUT.as_secs())
}

/// A `%` that starts no code, as in `50% off`, stands for itself.
fn with_percent_signs_encoded(address: &str) -> String {
    let mut pieces = address.split('%');
    let mut encoded = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_code = piece.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
        encoded += if is_code { "%" } else { "%25" };
        encoded += piece;
    }
    encoded
}

fn login_in(url: &Url) -> Result<Option<Login>> {
    if url.username().is_empty() && url.password().is_none() {
        return Ok(None);
    }
    let user = decoded(url.username())?;
    let password = decoded(url.password().unwrap_or_default())?;
    Ok(Some(Login { user, password }))
}

fn decoded(part: &str) -> Result<String> {
    let text = percent_decode_str(part).decode_utf8();
    Ok(text.map_err(|_| "a name in the address is not encoded as UTF-8")?.into_owned())
}
