//! FTP, with its addresses read as RFC 1738 says.

use std::io::ErrorKind;
use std::net::TcpStream;

use kruffy_files::read_limited;
use kruffy_machine::wart::{Answer, Method};
use suppaftp::types::FileType;
use suppaftp::{FtpError, FtpStream, Status};
use url::Url;

use super::{Login, MAX_BODY_SIZE, Result, TIMEOUT, decoded, no_answer};

#[derive(Debug, PartialEq, Eq)]
struct Target {
    /// To enter one after the other, from where the login starts.
    folders: Vec<String>,
    /// Empty for the last folder itself.
    name: String,
    is_text: bool,
}

pub(super) fn transfer(
    method: Method,
    url: &Url,
    mut body: &[u8],
    login: &Login,
) -> Result<Answer> {
    let target = Target::of(url)?;
    let mut words = target.folders.iter().chain([&target.name, &login.user, &login.password]);
    if words.any(|word| word.contains(['\r', '\n', '\0'])) {
        return Err("FTP cannot carry a line end in a name or a login".into());
    }
    if method == Method::Put && target.name.is_empty() {
        return Err("this names a folder; add the name of the file".into());
    }
    let mut ftp = connect(url)?;
    let user = if login.user.is_empty() { "anonymous" } else { &login.user };
    ftp.login(user, &login.password).map_err(reason)?;
    for folder in &target.folders {
        ftp.cwd(folder).map_err(|error| format!("cannot enter `{folder}`: {}", reason(error)))?;
    }
    if target.is_text {
        // The library would send `TYPE A N`, which not every server knows.
        ftp.custom_command("TYPE A", &[Status::CommandOk]).map_err(reason)?;
    } else {
        ftp.transfer_type(FileType::Binary).map_err(reason)?;
    }
    let body = match method {
        Method::Get if target.name.is_empty() => list(&mut ftp)?,
        Method::Get => fetch_or_list(&mut ftp, &target.name)?,
        Method::Put | Method::Post => {
            ftp.put_file(&target.name, &mut body).map(|_| Vec::new()).map_err(reason)?
        }
    };
    // The server has confirmed the transfer, so a failure to part changes nothing.
    let _ = ftp.quit();
    Ok(Answer { body, ..Answer::default() })
}

/// The library calls every refusal an invalid response.
fn reason(error: FtpError) -> String {
    match error {
        FtpError::UnexpectedResponse(response) => {
            format!("the server answers {}", String::from_utf8_lossy(&response.body).trim())
        }
        FtpError::ConnectionError(error)
            if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
        {
            no_answer()
        }
        error => error.to_string(),
    }
}

impl Target {
    fn of(url: &Url) -> Result<Self> {
        // FTP has neither queries nor fragments, so a `?` or `#` is part of a name.
        let path = &url[url::Position::BeforePath..];
        let (path, kind) = match path.rsplit_once(";type=") {
            Some((path, kind)) => (path, kind.to_ascii_lowercase()),
            None => (path, "i".into()),
        };
        let mut folders = path.split('/').map(decoded).collect::<Result<Vec<_>>>()?;
        let name = match kind.as_str() {
            "a" | "i" => folders.pop().unwrap_or_default(),
            "d" => String::new(),
            _ => return Err("after `;type=` comes a, i or d".into()),
        };
        folders.retain(|folder| !folder.is_empty());
        Ok(Self { folders, name, is_text: kind == "a" })
    }
}

fn connect(url: &Url) -> Result<FtpStream> {
    let mut control = Err("no such host".into());
    for address in url.socket_addrs(|| Some(21))? {
        control = open(address).map_err(Box::<dyn std::error::Error>::from);
        if control.is_ok() {
            break;
        }
    }
    let control = control?;
    let server = control.peer_addr()?.ip();
    // Of a PASV reply only the port is trusted.
    let open_data = move |address: std::net::SocketAddr| {
        open((server, address.port()).into()).map_err(FtpError::ConnectionError)
    };
    Ok(FtpStream::connect_with_stream(control).map_err(reason)?.passive_stream_builder(open_data))
}

fn open(address: std::net::SocketAddr) -> std::io::Result<TcpStream> {
    let stream = TcpStream::connect_timeout(&address, TIMEOUT)?;
    stream.set_read_timeout(Some(TIMEOUT))?;
    stream.set_write_timeout(Some(TIMEOUT))?;
    Ok(stream)
}

/// An address with no `/` at its end may name a folder too.
fn fetch_or_list(ftp: &mut FtpStream, name: &str) -> Result<Vec<u8>> {
    let read = |from: &mut dyn std::io::Read| {
        read_limited(from, MAX_BODY_SIZE, 0).map_err(FtpError::ConnectionError)
    };
    match ftp.retr(name, read) {
        Err(FtpError::UnexpectedResponse(refusal))
            if refusal.status == Status::FileUnavailable && ftp.cwd(name).is_ok() =>
        {
            list(ftp)
        }
        fetched => Ok(fetched.map_err(reason)?),
    }
}

/// The names in the working folder, as a list of WART.
fn list(ftp: &mut FtpStream) -> Result<Vec<u8>> {
    Ok(ftp
        .nlst(None)
        .map_err(reason)?
        .into_iter()
        .flat_map(|name| (name + "\r\n").into_bytes())
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_read_that_times_out_says_so() {
        let error = FtpError::ConnectionError(ErrorKind::WouldBlock.into());
        assert_eq!(reason(error), "the server has not answered for 30 seconds");
    }

    fn parts(path: &str) -> (Vec<String>, String) {
        let target = Target::of(&Url::parse(&format!("ftp://host{path}")).unwrap()).unwrap();
        (target.folders, target.name)
    }

    #[test]
    fn each_segment_is_decoded_on_its_own() {
        assert_eq!(
            parts("/%2Fsrv/a b/50%25 #1?.txt"),
            (vec!["/srv".into(), "a b".into()], "50% #1?.txt".into())
        );
    }

    #[test]
    fn a_folder_has_no_name() {
        assert_eq!(parts("/pub/"), (vec!["pub".into()], String::new()));
        assert_eq!(parts("/pub;type=d"), parts("/pub/"));
        assert_eq!(parts(""), (Vec::new(), String::new()));
    }
}
