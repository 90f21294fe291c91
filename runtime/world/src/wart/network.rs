//! HTTP, HTTPS and FTP.

use std::error::Error;
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use kruffy_files::read_limited;
use kruffy_machine::limits::MAX_VALUE_SIZE;
use kruffy_machine::wart::{Answer, Method};
use suppaftp::types::FileType;
use suppaftp::{FtpError, FtpStream};
use ureq::http::Uri;
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};

const LARGEST: u64 = MAX_VALUE_SIZE as u64;
const PATIENCE: Duration = Duration::from_secs(30);
const LONGEST: Duration = Duration::from_secs(600);

pub(super) fn transfer(
    method: Method,
    url: &str,
    body: &[u8],
    login: (&str, &str),
) -> Result<Answer, Box<dyn Error>> {
    let uri: Uri = url.parse()?;
    if uri.scheme_str().is_some_and(|it| it.eq_ignore_ascii_case("ftp")) && method != Method::Post {
        return ftp(method, &uri, body, login_in(&uri).unwrap_or(login));
    }
    // Plain HTTP needs roots only if it is redirected, and then trusts none rather than others.
    let roots = match trusted_roots() {
        Err(_) if uri.scheme_str() == Some("http") => RootCerts::new_with_certs(&[]),
        roots => roots?,
    };
    let config = ureq::Agent::config_builder()
        .tls_config(TlsConfig::builder().root_certs(roots).build())
        .timeout_connect(Some(PATIENCE))
        .timeout_recv_response(Some(PATIENCE))
        .timeout_global(Some(LONGEST));
    let agent = config.build().new_agent();
    let mut response = match method {
        Method::Get => agent.get(uri).call(),
        Method::Put => agent.put(uri).send(body),
        Method::Post => {
            agent.post(uri).content_type("application/x-www-form-urlencoded").send(body)
        }
    }?;
    let lines = response
        .headers()
        .iter()
        .map(|(name, value)| format!("{name}: {}\r\n", String::from_utf8_lossy(value.as_bytes())));
    let header =
        format!("{:?} {}\r\n{}", response.version(), response.status(), lines.collect::<String>());
    Ok(Answer { header, body: read_limited(response.body_mut().as_reader(), LARGEST, 0)? })
}

fn login_in(uri: &Uri) -> Option<(&str, &str)> {
    let (login, _host) = uri.authority()?.as_str().rsplit_once('@')?;
    Some(login.split_once(':').unwrap_or((login, "")))
}

/// Mozilla's roots, unless `SSL_CERT_FILE` names others, as it does for OpenSSL.
fn trusted_roots() -> Result<RootCerts, Box<dyn Error>> {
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

fn ftp(
    method: Method,
    uri: &Uri,
    mut body: &[u8],
    (user, password): (&str, &str),
) -> Result<Answer, Box<dyn Error>> {
    let server = (uri.host().unwrap_or_default(), uri.port_u16().unwrap_or(21))
        .to_socket_addrs()?
        .next()
        .ok_or("no such host")?;
    // Of a PASV reply only the port is trusted.
    let connect = move |port| {
        let stream = TcpStream::connect_timeout(&(server.ip(), port).into(), PATIENCE)?;
        stream
            .set_read_timeout(Some(PATIENCE))
            .and(stream.set_write_timeout(Some(PATIENCE)))
            .map(|()| stream)
    };
    let ftp = FtpStream::connect_with_stream(connect(server.port())?)?;
    let mut ftp = ftp.passive_stream_builder(move |address| {
        connect(address.port()).map_err(FtpError::ConnectionError)
    });
    ftp.login(if user.is_empty() { "anonymous" } else { user }, password)?;
    ftp.transfer_type(FileType::Binary)?;
    let path = uri.path().trim_start_matches('/');
    let body = match method {
        Method::Get => ftp
            .retr(path, |from| read_limited(from, LARGEST, 0).map_err(FtpError::ConnectionError))?,
        _ => ftp.put_file(path, &mut body).map(|_| Vec::new())?,
    };
    let _ = ftp.quit();
    Ok(Answer { header: String::new(), body })
}
