//! Bytes to text.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{ErrorKind, ParseError};

/// No polynomial within the limits needs a longer text, and an endless stream must end somewhere.
pub const MAX_INPUT_BYTES: usize = 1 << 30;

fn refusal(message: &str) -> ParseError {
    ErrorKind::Encoding.fault(message).without_place()
}

/// The encoding that the first bytes show, if any, and the length of its byte-order mark.
fn sniff(start: &[u8]) -> Result<(Option<&'static Encoding>, usize), ParseError> {
    match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(refusal("this text is in UTF-32; save it as UTF-8"));
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] | [0x1f, 0x8b, ..] => {
            return Err(refusal("this is a workbook or an archive; save it as CSV, or unpack it"));
        }
        _ => {}
    }
    if let Some((encoding, mark)) = Encoding::for_bom(start) {
        return Ok((Some(encoding), mark));
    }
    // In UTF-16 every ASCII character has a zero byte, which no other text has.
    let zeros = |side| start.iter().take(4096).skip(side).step_by(2).filter(|&&b| b == 0).count();
    Ok(match (zeros(0), zeros(1)) {
        (0, 0) => (None, 0),
        (even, odd) => (Some(if even > odd { UTF_16BE } else { UTF_16LE }), 0),
    })
}

fn convert<'a>(bytes: &'a [u8], encoding: Option<&'static Encoding>) -> Option<Cow<'a, str>> {
    let strictly = |encoding: &'static Encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes)
    };
    encoding.map_or_else(|| strictly(UTF_8).or_else(|| strictly(WINDOWS_1252)), strictly)
}

/// The text in a file: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
///
/// ```
/// assert_eq!(aqir_parse::decode(b"x\xb2 - 2")?, "x² - 2");
/// assert_eq!(aqir_parse::decode(b"\xff\xfex\0")?, "x");
/// # Ok::<(), aqir_parse::ParseError>(())
/// ```
///
/// # Errors
///
/// If the bytes are not text, or break the encoding that they declare.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    let (encoding, mark) = sniff(bytes)?;
    convert(&bytes[mark..], encoding)
        .filter(|text| !text.contains('\0'))
        .ok_or_else(|| refusal("this is not text, or it is damaged; save it as UTF-8"))
}

/// The lines of a stream in the encodings of [`decode`], without their LF, CRLF or CR.
///
/// Each line is yielded as soon as it has arrived, blank ones too, and only one is held at a time.
/// Damaged characters become U+FFFD, which [`parse`](crate::parse) refuses. The iterator ends
/// after an error. A stream that is not text gives [`io::ErrorKind::InvalidData`], and a line of
/// over 1 GiB gives [`io::ErrorKind::FileTooLarge`].
///
/// ```
/// let lines = aqir_parse::decode_stream(&b"x - 1\r\nx\xb2"[..]);
/// assert_eq!(lines.collect::<Result<Vec<_>, _>>()?, ["x - 1", "x²"]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn decode_stream(reader: impl Read) -> impl Iterator<Item = io::Result<String>> {
    lines_up_to(MAX_INPUT_BYTES, reader)
}

fn lines_up_to(most: usize, reader: impl Read) -> impl Iterator<Item = io::Result<String>> {
    let reader = io::Cursor::new(Vec::new()).chain(BufReader::new(reader));
    let mut lines = Some(Lines { reader, encoding: None, started: false, after_return: false });
    std::iter::from_fn(move || {
        let line = lines.as_mut()?.next_line(most).transpose();
        lines.take_if(|_| !matches!(line, Some(Ok(_))));
        line
    })
}

struct Lines<R> {
    /// The bytes that were read to find the encoding, then the rest.
    reader: io::Chain<io::Cursor<Vec<u8>>, BufReader<R>>,
    encoding: Option<&'static Encoding>,
    started: bool,
    after_return: bool,
}

impl<R: Read> Lines<R> {
    /// Finds the encoding without waiting for more than the first line that is not empty.
    fn start(&mut self) -> io::Result<()> {
        let (head, rest) = self.reader.get_mut();
        let start = head.get_mut();
        for byte in rest.bytes() {
            start.push(byte?);
            if matches!(start[..], [_, .., b'\n' | b'\r']) || start.len() == 256 {
                break;
            }
        }
        start.extend(rest.buffer());
        rest.consume(rest.buffer().len());
        let (encoding, mark) =
            sniff(start).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
        head.consume(mark);
        (self.encoding, self.started) = (encoding, true);
        Ok(())
    }

    fn next_line(&mut self, most: usize) -> io::Result<Option<String>> {
        if !self.started {
            self.start()?;
        }
        let (feed, back): (&[u8], &[u8]) = match self.encoding {
            Some(encoding) if encoding == UTF_16LE => (b"\n\0", b"\r\0"),
            Some(encoding) if encoding == UTF_16BE => (b"\0\n", b"\0\r"),
            _ => (b"\n", b"\r"),
        };
        let (mut line, mut ended) = (Vec::new(), false);
        for byte in self.reader.by_ref().bytes() {
            line.push(byte?);
            if line.len() & (feed.len() - 1) != 0 {
                continue;
            }
            let unit = &line[line.len() - feed.len()..];
            let (is_feed, is_return) = (unit.iter().eq(feed), unit.iter().eq(back));
            let completes_pair = std::mem::replace(&mut self.after_return, is_return) && is_feed;
            if is_feed || is_return {
                line.truncate(line.len() - feed.len());
                ended = !completes_pair;
            }
            if ended {
                break;
            } else if line.len() > most {
                let message = format!("a line is longer than the limit of {most} bytes");
                return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
            }
        }
        let lossy = || self.encoding.unwrap_or(UTF_8).decode_without_bom_handling(&line).0;
        Ok((ended || !line.is_empty())
            .then(|| convert(&line, self.encoding).unwrap_or_else(lossy).into_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_line_ends_the_stream() {
        for start in [&b"x - 12\r\n"[..], b"\xff\xfex\0-\x001\0\n\0"] {
            let mut lines = lines_up_to(6, start.chain(io::repeat(b'1')));
            assert!(lines.next().unwrap().unwrap().starts_with('x'));
            assert_eq!(lines.next().unwrap().unwrap_err().kind(), io::ErrorKind::FileTooLarge);
            assert!(lines.next().is_none());
        }
    }
}
