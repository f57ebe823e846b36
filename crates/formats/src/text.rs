use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::ReadError;

/// The text of a file as people save it, with `\n` for every line end.
///
/// It takes UTF-8 and UTF-16, with or without a byte-order mark, and reads anything else as Windows-1252.
/// Names and numbers are ASCII, so the choice among 8-bit code pages only touches comments.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, ReadError> {
    let unreadable =
        |what: &str| ReadError::new(format!("the file is {what}")).with_help("save it as UTF-8 text");
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(unreadable("UTF-32"));
    }
    let mut text = match wide_encoding(&bytes) {
        Some(encoding) => {
            let (text, is_broken) = encoding.decode_with_bom_removal(&bytes);
            if is_broken {
                return Err(unreadable("broken UTF-16, perhaps cut short"));
            }
            text.into_owned()
        }
        None => {
            while bytes.starts_with("\u{feff}".as_bytes()) {
                bytes.drain(..3);
            }
            String::from_utf8(bytes).unwrap_or_else(|error| {
                WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
            })
        }
    };
    // DOS ends a file with Ctrl-Z, and some programs pad one with zeros.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if text.contains('\0') {
        return Err(unreadable("not text"));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// A file with some parts of its text replaced, in its own encoding. `find` takes the text with its own line ends, and gives
/// those parts, which must not overlap.
#[cfg(feature = "decks")]
pub(crate) fn edit(
    bytes: &[u8],
    find: impl FnOnce(&str) -> Result<Vec<(std::ops::Range<usize>, String)>, ReadError>,
) -> Result<Vec<u8>, ReadError> {
    decode(bytes.to_vec())?;
    let mut body = bytes;
    while let Some(rest) = body.strip_prefix("\u{feff}".as_bytes()) {
        body = rest;
    }
    let narrow = if str::from_utf8(body).is_ok() { encoding_rs::UTF_8 } else { WINDOWS_1252 };
    let encoding = wide_encoding(bytes).unwrap_or(narrow);
    let mut text = encoding.decode_without_bom_handling(body).0.into_owned();
    let mut edits = find(&text)?;
    edits.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
    edits.into_iter().for_each(|(span, words)| text.replace_range(span, &words));
    let edited = match encoding {
        wide if wide == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        wide if wide == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        narrow => narrow.encode(&text).0.into_owned(),
    };
    Ok([&bytes[..bytes.len() - body.len()], &edited].concat())
}

/// UTF-16 shows by its mark, or by the zero in every other byte of ASCII.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let mostly_zero =
        |first: usize| 4 * head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > head.len();
    match Encoding::for_bom(bytes) {
        Some((encoding, 2)) => Some(encoding),
        None if mostly_zero(1) && !mostly_zero(0) => Some(UTF_16LE),
        None if mostly_zero(0) && !mostly_zero(1) => Some(UTF_16BE),
        _ => None,
    }
}

/// The name among `known` that `given` is most likely a slip for.
pub(crate) fn nearest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let given: String = given.chars().take(64).flat_map(char::to_lowercase).collect();
    let scored = known.into_iter().map(|name| (strsim::jaro_winkler(&given, &name.to_lowercase()), name));
    scored.filter(|(score, _)| *score > 0.75).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

/// The start of a user's text, short and printable enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(40).is_some() {
        shown.push('…');
    }
    shown
}
