//! As much of HTTP as one page on this machine needs, after RFC 9110 and 9112: one request on each connection.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant, SystemTime};

/// The limits of a request: the bytes of its head, the number of its header fields, the bytes of its body.
const MOST_HEAD: usize = 64 << 10;
const MOST_HEADERS: usize = 64;
const MOST_BODY: usize = 1 << 20;
/// How long a client may take to send its whole request, and to accept a part of the response.
const TIMEOUT: Duration = Duration::from_secs(10);
/// How long the rest of a refused request is still read and dropped before the connection closes.
const LINGERING: Duration = Duration::from_secs(1);

/// Sent with every response: the page may load only its own files, and its address, which holds the
/// token, is never passed on as a referrer.
const SECURITY_HEADERS: &str = "Content-Security-Policy: default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
    Referrer-Policy: no-referrer\r\nX-Content-Type-Options: nosniff\r\nCache-Control: no-store\r\nConnection: close\r\n";

pub struct HttpRequest {
    pub method: String,
    /// The part of the path after the token, without a query.
    pub name: String,
    pub body: Vec<u8>,
}

pub struct HttpResponse {
    status: &'static str,
    media_type: &'static str,
    /// One more header line with its line break, or nothing.
    extra_header: String,
    body: Vec<u8>,
}

impl HttpResponse {
    pub fn of(media_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: "200 OK", media_type, extra_header: String::new(), body: body.into() }
    }

    pub fn refusal(status: &'static str, why: &str) -> Self {
        Self { status, ..Self::of("text/plain", format!("dimtex: {why}\n")) }
    }

    /// The refusal for a path that takes only these `methods`.
    pub fn wrong_method(methods: &str) -> Self {
        let refusal = Self::refusal("405 Method Not Allowed", &format!("this takes {methods}"));
        Self { extra_header: format!("Allow: {methods}\r\n"), ..refusal }
    }

    fn redirect(path: String) -> Self {
        let extra_header = format!("Location: {path}\r\n");
        Self { status: "303 See Other", extra_header, ..Self::of("text/plain", "") }
    }
}

/// Admits only requests that name this server as their host, come from no other site's page, and
/// have the secret token at the start of their path.
pub struct Gate {
    port: u16,
    token: String,
    /// A second secret, which redirects to the token once. The browser is started with it, since other
    /// users of the machine can read a program's arguments for as long as it runs.
    ticket: String,
    is_ticket_used: AtomicBool,
}

impl Gate {
    pub fn new(port: u16) -> Result<Self, getrandom::Error> {
        Ok(Self { port, token: secret()?, ticket: secret()?, is_ticket_used: false.into() })
    }

    pub fn address(&self) -> String {
        self.address_with(&self.token)
    }

    pub fn address_for_one_visit(&self) -> String {
        self.address_with(&self.ticket)
    }

    fn address_with(&self, secret: &str) -> String {
        format!("http://127.0.0.1:{}/{secret}/", self.port)
    }

    pub fn serve(
        &self,
        mut stream: TcpStream,
        answer: impl FnOnce(HttpRequest) -> HttpResponse,
    ) -> io::Result<()> {
        stream.set_write_timeout(Some(TIMEOUT))?;
        let mut bytes = Vec::new();
        let HttpResponse { status, media_type, extra_header, body } =
            self.request(&stream, &mut bytes).map_or_else(|refusal| refusal, answer);
        let date = httpdate::fmt_http_date(SystemTime::now());
        let head = format!(
            "HTTP/1.1 {status}\r\nDate: {date}\r\nContent-Type: {media_type}; charset=utf-8\r\nContent-Length: {}\r\n{extra_header}{SECURITY_HEADERS}\r\n",
            body.len()
        );
        let body = if bytes.trim_ascii_start().starts_with(b"HEAD ") { &[][..] } else { &body };
        stream.write_all(&[head.as_bytes(), body].concat())?;
        stream.shutdown(Shutdown::Write)?;
        // Closing with a body unread would reset the connection, and lose the refusal.
        let end = Instant::now() + LINGERING;
        while read_more(&stream, &mut Vec::new(), end).is_ok() {}
        Ok(())
    }

    /// Reads a request into `bytes`. Its body is read only after its head has been admitted.
    fn request(
        &self,
        mut stream: &TcpStream,
        bytes: &mut Vec<u8>,
    ) -> Result<HttpRequest, HttpResponse> {
        let end = Instant::now() + TIMEOUT;
        let (mut request, body) = loop {
            read_more(stream, bytes, end)?;
            let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
            let mut head = httparse::Request::new(&mut headers);
            match head.parse(bytes).map_err(|_| malformed())? {
                httparse::Status::Complete(start) => {
                    let (request, length) = self.admit(&head)?;
                    if values(&head, "expect") == ["100-continue"] && head.version == Some(1) {
                        _ = stream.write_all(b"HTTP/1.1 100 Continue\r\n\r\n");
                    }
                    break (request, start..start + length);
                }
                httparse::Status::Partial if bytes.len() > MOST_HEAD => return Err(too_large()),
                httparse::Status::Partial => {}
            }
        };
        while bytes.len() < body.end {
            read_more(stream, bytes, end)?;
        }
        request.body = bytes[body].into();
        Ok(request)
    }

    /// Checks the head of a request. Returns the request without its body, and the body's length in bytes.
    fn admit(&self, head: &httparse::Request) -> Result<(HttpRequest, usize), HttpResponse> {
        let values = |name: &str| values(head, name);
        let forbidden = |why: &str| Err(HttpResponse::refusal("403 Forbidden", why));
        let [asked] = &values("host")[..] else { return Err(malformed()) };
        let target = head.path.and_then(|target| target.split('?').next()).unwrap_or_default();
        // A request target may be an absolute URL, whose host then replaces the `Host` field.
        let whole =
            target.strip_prefix("http://").and_then(|rest| Some(rest.split_at(rest.find('/')?)));
        let (asked, path) = whole.unwrap_or((asked, target));
        let hosts = ["127.0.0.1", "localhost"].map(|name| format!("{name}:{}", self.port));
        let Some(host) = hosts.iter().find(|host| host.eq_ignore_ascii_case(asked)) else {
            return forbidden("this is not the host that was asked for");
        };
        if values("origin").iter().any(|origin| *origin != format!("http://{host}")) {
            return forbidden("other pages may not ask");
        }
        let inner = path.strip_prefix('/').unwrap_or_default();
        let path = inner.split_once('/');
        // Without the last slash, the page would look for its files beside the token.
        if is_same(inner, &self.token)
            || head.method == Some("GET")
                && path.is_some_and(|(ticket, _)| is_same(ticket, &self.ticket))
                && !self.is_ticket_used.swap(true, Ordering::Relaxed)
        {
            return Err(HttpResponse::redirect(format!("/{}/", self.token)));
        }
        let Some((_, name)) = path.filter(|(token, _)| is_same(token, &self.token)) else {
            return forbidden("open the whole address that `dimtex edit` printed");
        };
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
        let length = match &values("content-length")[..] {
            [] if values("transfer-encoding").is_empty() => 0,
            [] => {
                return Err(HttpResponse::refusal("411 Length Required", "send a Content-Length"));
            }
            [length] if values("transfer-encoding").is_empty() && is_number(length) => {
                length.parse().map_err(|_| too_large())?
            }
            _ => return Err(malformed()),
        };
        let request = HttpRequest {
            method: head.method.unwrap_or_default().into(),
            name: name.into(),
            body: Vec::new(),
        };
        if length > MOST_BODY { Err(too_large()) } else { Ok((request, length)) }
    }
}

/// The values of all header fields with this name, in lower case.
fn values(head: &httparse::Request, name: &str) -> Vec<String> {
    let own = head.headers.iter().filter(|header| header.name.eq_ignore_ascii_case(name));
    own.map(|header| String::from_utf8_lossy(header.value).to_ascii_lowercase()).collect()
}

fn secret() -> Result<String, getrandom::Error> {
    let mut random = [0; 16];
    getrandom::fill(&mut random)?;
    Ok(format!("{:032x}", u128::from_le_bytes(random)))
}

/// Compares a secret in constant time, so that the time does not tell how much of a guess is right.
fn is_same(given: &str, token: &str) -> bool {
    given.len() == token.len()
        && given.bytes().zip(token.bytes()).fold(0, |all, (a, b)| all | (a ^ b)) == 0
}

fn read_more(
    mut stream: &TcpStream,
    bytes: &mut Vec<u8>,
    end: Instant,
) -> Result<(), HttpResponse> {
    let mut chunk = [0; 16 << 10];
    let left = end.saturating_duration_since(Instant::now());
    match stream.set_read_timeout(Some(left)).and_then(|()| stream.read(&mut chunk)) {
        Ok(count @ 1..) => {
            bytes.extend(&chunk[..count]);
            Ok(())
        }
        _ => Err(malformed()),
    }
}

fn malformed() -> HttpResponse {
    HttpResponse::refusal("400 Bad Request", "the request is malformed or incomplete")
}

fn too_large() -> HttpResponse {
    HttpResponse::refusal("413 Content Too Large", "the request is too large")
}
