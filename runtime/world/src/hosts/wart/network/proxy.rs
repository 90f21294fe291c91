//! Which proxy the environment names for an address, as curl reads it, and going through it.

use std::net::IpAddr;

use ureq::config::ConfigBuilder;
use ureq::http::{header, request};
use ureq::typestate::AgentScope;
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport,
};
use ureq::{Agent, Proxy};
use url::{Position, Url};

use super::http::basic;
use super::{Result, login_in};

/// The agent and the request that reach `url`.
pub(super) fn route(
    url: &Url,
    config: ConfigBuilder<AgentScope>,
    request: request::Builder,
) -> Result<(Agent, request::Builder)> {
    let host = &url[Position::BeforeHost..Position::AfterPort];
    let origin = format!("{}://{host}", url.scheme());
    let path = &url[Position::BeforePath..Position::AfterQuery];
    let Some((variable, proxy)) = proxy_for(url, &|name| std::env::var(name).ok()) else {
        return Ok((config.proxy(None).build().new_agent(), request.uri(origin + path)));
    };
    let proxy = if proxy.contains("://") { proxy } else { format!("http://{proxy}") };
    let proxy = Url::parse(&proxy).ok().filter(|it| matches!(it.scheme(), "http" | "https"));
    let proxy = proxy.ok_or_else(|| format!("{variable} names no HTTP or HTTPS proxy"))?;
    if url.scheme() == "https" {
        let tunnel = Proxy::new(proxy.as_str()).map_err(|error| format!("{variable}: {error}"))?;
        return Ok((config.proxy(Some(tunnel)).build().new_agent(), request.uri(origin + path)));
    }

    // The library would ask for a tunnel here too, which proxies seldom grant for plain HTTP.
    let proxy_host = &proxy[Position::BeforeHost..Position::AfterPort];
    let mut request = request.uri(format!("{}://{proxy_host}{path}", proxy.scheme()));
    request = request.header(header::HOST, host);
    if let Some(login) = login_in(&proxy)? {
        request = request.header(header::PROXY_AUTHORIZATION, basic(&login));
    }
    let connector = DefaultConnector::new().chain(WholeAddress { origin });
    let agent =
        Agent::with_parts(config.proxy(None).build(), connector, DefaultResolver::default());
    Ok((agent, request))
}

/// The variable that applies, and its value.
fn proxy_for(url: &Url, environment: &dyn Fn(&str) -> Option<String>) -> Option<(String, String)> {
    let read = |name: &str| {
        // Under CGI, a visitor's `Proxy` header becomes HTTP_PROXY.
        let is_unsafe = name == "http_proxy" && environment("REQUEST_METHOD").is_some();
        let names = [Some(name.to_owned()), (!is_unsafe).then(|| name.to_ascii_uppercase())];
        names.into_iter().flatten().find_map(|name| {
            let value = environment(&name).filter(|it| !it.trim().is_empty())?;
            Some((name, value.trim().to_owned()))
        })
    };
    let host = url.host_str()?.trim_matches(['[', ']']).trim_end_matches('.');
    if let Some((_, exempt)) = read("no_proxy")
        && exempt.split([',', ' ']).any(|pattern| is_exempt(host, pattern))
    {
        return None;
    }
    read(&format!("{}_proxy", url.scheme())).or_else(|| read("all_proxy"))
}

/// A pattern is `*`, a domain with all below it, an IP address, or a network such as 10.0.0.0/8.
fn is_exempt(host: &str, pattern: &str) -> bool {
    let pattern = pattern.trim_matches(['.', '[', ']']).to_ascii_lowercase();
    let Ok(address) = host.parse::<IpAddr>() else {
        return pattern == "*" || host == pattern || host.ends_with(&format!(".{pattern}"));
    };
    let (network, prefix) = pattern.split_once('/').unwrap_or((&pattern, "128"));
    let differing_bits = match (address, network.parse()) {
        (IpAddr::V4(one), Ok(IpAddr::V4(other))) => {
            u128::from(one.to_bits() ^ other.to_bits()) << 96
        }
        (IpAddr::V6(one), Ok(IpAddr::V6(other))) => one.to_bits() ^ other.to_bits(),
        _ => return pattern == "*",
    };
    prefix.parse().is_ok_and(|length: u32| differing_bits.leading_zeros() >= length)
}

/// Puts the scheme and host before the path in the request line, as a proxy needs them.
#[derive(Debug)]
struct WholeAddress {
    origin: String,
}

#[derive(Debug)]
struct ToProxy {
    connection: Box<dyn Transport>,
    /// `None` once the request line has been sent.
    origin: Option<String>,
}

impl Connector<Box<dyn Transport>> for WholeAddress {
    type Out = ToProxy;

    fn connect(
        &self,
        _details: &ConnectionDetails<'_>,
        connection: Option<Box<dyn Transport>>,
    ) -> std::result::Result<Option<ToProxy>, ureq::Error> {
        Ok(connection.map(|connection| ToProxy { connection, origin: Some(self.origin.clone()) }))
    }
}

impl Transport for ToProxy {
    fn transmit_output(
        &mut self,
        amount: usize,
        timeout: NextTimeout,
    ) -> std::result::Result<(), ureq::Error> {
        let Some(origin) = self.origin.take() else {
            return self.connection.transmit_output(amount, timeout);
        };
        let mut head = self.buffers().output()[..amount].to_vec();
        let path_start = head.iter().position(|&byte| byte == b' ').map_or(0, |blank| blank + 1);
        head.splice(path_start..path_start, origin.into_bytes());
        for piece in head.chunks(self.buffers().output().len()) {
            self.buffers().output()[..piece.len()].copy_from_slice(piece);
            self.connection.transmit_output(piece.len(), timeout)?;
        }
        Ok(())
    }

    fn buffers(&mut self) -> &mut dyn Buffers {
        self.connection.buffers()
    }

    fn await_input(&mut self, timeout: NextTimeout) -> std::result::Result<bool, ureq::Error> {
        self.connection.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.connection.is_open()
    }

    fn is_tls(&self) -> bool {
        self.connection.is_tls()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn variable_for(url: &str, set: &[&str]) -> Option<String> {
        let environment = |name: &str| set.contains(&name).then(|| "proxy:3128".to_owned());
        proxy_for(&Url::parse(url).unwrap(), &environment).map(|(variable, _)| variable)
    }

    #[test]
    fn a_variable_applies_to_its_own_scheme() {
        assert_eq!(variable_for("http://host/", &["https_proxy"]), None);
        assert_eq!(variable_for("https://host/", &["http_proxy"]), None);
        assert_eq!(
            variable_for("https://host/", &["all_proxy", "HTTPS_PROXY"]).unwrap(),
            "HTTPS_PROXY"
        );
        assert_eq!(variable_for("http://host/", &["ALL_PROXY"]).unwrap(), "ALL_PROXY");
        assert_eq!(variable_for("http://host/", &["HTTP_PROXY", "REQUEST_METHOD"]), None);
    }

    #[test]
    fn a_host_is_exempt_by_its_domain_or_network() {
        assert!(
            is_exempt("www.example.org", ".Example.org") && is_exempt("example.org", "example.org")
        );
        assert!(!is_exempt("badexample.org", "example.org") && !is_exempt("example.org", ""));
        assert!(is_exempt("127.0.3.1", "127.0.0.0/16") && !is_exempt("127.1.0.1", "127.0.0.0/16"));
        assert!(is_exempt("::1", "::1") && is_exempt("127.0.0.1", "*"));
    }
}
