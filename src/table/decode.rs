//! Turning a text file's bytes into UTF-8 with `\n` line ends, as a stream.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, EUC_KR, Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};

use super::{Place, Problem};

const CHUNK: usize = 64 * 1024;
const SAVE_AS: &str = "save it again as UTF-8 (in Excel, as xlsx or CSV UTF-8)";

pub(super) fn too_large(limit: u64) -> String {
    format!("the file holds more than the limit of {} MB; split it up", limit >> 20)
}

/// Opens a file, refusing at once one that is too large.
pub(super) fn open(path: &Path, limit: u64) -> Result<File, Problem> {
    let place = Place::file(path.display());
    if path.is_dir() {
        return Err(place.problem("this is a folder; name a file in it"));
    }
    let file = File::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            place.problem("there is no such file; check its name and folder")
        }
        _ => place.problem(format!("cannot open the file: {error}")),
    })?;
    match file.metadata() {
        Ok(metadata) if metadata.len() > limit => Err(place.problem(too_large(limit))),
        _ => Ok(file),
    }
}

/// The whole of a small text file, in any encoding that a table may have.
pub fn read_text(path: &Path, limit: u64) -> Result<String, Problem> {
    let mut decoded =
        Decoded::new(Box::new(open(path, limit)?), Place::file(path.display()), limit);
    let mut text = Vec::new();
    while decoded.append_to(&mut text)? {}
    Ok(String::from_utf8_lossy(&text).into_owned())
}

pub(super) struct Decoded {
    input: Box<dyn Read + Send>,
    place: Place,
    limit: u64,
    bytes_read: u64,
    raw: Vec<u8>,
    /// None while the file has been plain ASCII, which reads the same in all that are left.
    decoder: Option<Decoder>,
    line: u64,
    after_return: bool,
    ended: bool,
}

impl Decoded {
    pub fn new(input: Box<dyn Read + Send>, place: Place, limit: u64) -> Self {
        Self {
            input,
            place,
            limit,
            bytes_read: 0,
            raw: Vec::new(),
            decoder: None,
            line: 1,
            after_return: false,
            ended: false,
        }
    }

    pub fn encoding(&self) -> &'static str {
        self.decoder.as_ref().map_or(UTF_8, Decoder::encoding).name()
    }

    /// Appends the next piece of text, or returns false at the end. The text ends with a line end.
    pub fn append_to(&mut self, text: &mut Vec<u8>) -> Result<bool, Problem> {
        if self.ended {
            return Ok(false);
        }
        let first = self.bytes_read == 0;
        self.raw.clear();
        self.read_chunk()?;
        if first {
            self.decoder = marked(&self.raw).map(Encoding::new_decoder_with_bom_removal);
        }
        if self.decoder.is_none() && !self.raw.is_ascii() {
            // The first telling byte may be the last of its chunk.
            self.read_chunk()?;
            let encoding = guess(&self.raw, self.ended).map_err(|why| self.place.problem(why))?;
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }

        let start = text.len();
        let mut result = DecoderResult::InputEmpty;
        if let Some(decoder) = &mut self.decoder {
            let room = decoder.max_utf8_buffer_length_without_replacement(self.raw.len());
            text.resize(start + room.unwrap_or(0), 0);
            let written;
            (result, _, written) = decoder.decode_to_utf8_without_replacement(
                &self.raw,
                &mut text[start..],
                self.ended,
            );
            text.truncate(start + written);
        } else {
            text.extend_from_slice(&self.raw);
        }
        self.unify_line_ends(text, start);
        self.line += count_lines(&text[start..]);
        if result != DecoderResult::InputEmpty {
            return Err(self.place.at(self.line).problem(format!(
                "the file is in {}, but a character here is not; retype it, or {SAVE_AS}",
                self.encoding()
            )));
        }
        if self.ended {
            text.push(b'\n');
        }
        Ok(true)
    }

    fn read_chunk(&mut self) -> Result<(), Problem> {
        let count = (&mut self.input)
            .take(CHUNK as u64)
            .read_to_end(&mut self.raw)
            .map_err(|error| self.place.problem(format!("cannot read the file: {error}")))?;
        self.ended = count < CHUNK;
        self.bytes_read += count as u64;
        // A pipe does not tell its size beforehand.
        if self.bytes_read > self.limit {
            return Err(self.place.problem(too_large(self.limit)));
        }
        Ok(())
    }

    fn unify_line_ends(&mut self, text: &mut Vec<u8>, start: usize) {
        let (mut kept, mut at) = (start, start);
        while at < text.len() {
            at += usize::from(self.after_return && text[at] == b'\n');
            // On a slice this cannot fail, and it is the standard library's fast search for a byte.
            let len = (&text[at..]).skip_until(b'\r').unwrap_or(0);
            text.copy_within(at..at + len, kept);
            (kept, at) = (kept + len, at + len);
            self.after_return = len > 0 && text[kept - 1] == b'\r';
            if self.after_return {
                text[kept - 1] = b'\n';
            }
        }
        text.truncate(kept);
    }
}

/// An upper bound on a text file's lines, found many times faster than by reading it as a table.
pub fn most_lines(path: &Path) -> io::Result<u64> {
    let mut file = BufReader::with_capacity(CHUNK, File::open(path)?);
    let mut lines = 1;
    while let piece @ [_, ..] = file.fill_buf()? {
        lines += count(piece, |byte| byte == b'\n' || byte == b'\r');
        let len = piece.len();
        file.consume(len);
    }
    Ok(lines)
}

pub(super) fn count_lines(text: &[u8]) -> u64 {
    count(text, |byte| byte == b'\n')
}

fn count(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> u64 {
    // Sums in single bytes become vector instructions.
    let count = |piece: &[u8]| piece.iter().map(|&byte| u8::from(wanted(byte))).sum::<u8>();
    bytes.chunks(128).map(|piece| u64::from(count(piece))).sum()
}

/// The encoding shown by a byte-order mark, or by the zero bytes of ASCII in UTF-16.
fn marked(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return Some(encoding);
    }
    let pairs = || start.chunks_exact(2).take(256);
    let zeros = |side: usize| pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    let shows = |side| zeros(side) * 4 > pairs().count() && zeros(side) > 4 * zeros(1 - side);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| shows(side)).map(|found| found.1)
}

/// Tells UTF-8 from the code pages of Japanese and Korean Windows. Other code pages are refused:
/// EUC-JP and GBK, for one pair, agree on kana, so a wrong guess would garble only the kanji.
fn guess(sample: &[u8], whole: bool) -> Result<&'static Encoding, String> {
    let (mut good, mut bad) = (0, 0);
    for chunk in sample.utf8_chunks() {
        good += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    // A few bad bytes among good ones are damage, which decoding reports with its line.
    if good >= 2 * bad {
        return Ok(UTF_8);
    }
    if sample.iter().filter(|&&byte| byte < b'\t').count() * 100 > sample.len() {
        return Err(format!("this is not a text file; {SAVE_AS}"));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, whole);
    let guess = detector.guess(None, Utf8Detection::Deny);
    if guess == SHIFT_JIS || guess == EUC_KR {
        return Ok(guess);
    }
    // The detector gives up on Shift_JIS after one damaged character, and doubts short texts.
    let text = SHIFT_JIS.decode_without_bom_handling(sample).0;
    let count = |wanted: fn(&char) -> bool| text.chars().filter(wanted).count();
    let kana = count(|character| ('ぁ'..='ヶ').contains(character));
    if kana > 0 && kana * 10 >= count(|character| !character.is_ascii()) {
        return Ok(SHIFT_JIS);
    }
    Err(format!("the text encoding is not recognised as UTF-8, UTF-16 or Shift_JIS; {SAVE_AS}"))
}
