//! From a path to text: folders, gzip, encodings and the limit on size.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_JP, EUC_KR, Encoding, SHIFT_JIS};
use flate2::read::MultiGzDecoder;

/// The most text in one treebank, after unpacking.
const MAX_BYTES: u64 = 512 << 20;
/// Empty lines count toward no other limit, and take time all the same.
const MAX_LINES: usize = 20_000_000;
/// Up to this size, a packed file is unpacked without measuring it first.
const SMALL_BYTES: u64 = 32 << 20;
const TOO_LARGE: &str = "it is over the limit of 512 MiB of text; split the treebank";
const EXTENSIONS: [&str; 4] = ["knp", "cabocha", "conllu", "conll"];

/// The file itself, or the treebank files under a folder in order of name.
pub fn list(path: &Path) -> anyhow::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(path).sort_by_file_name() {
        let entry = entry.with_context(|| format!("cannot list {}", path.display()))?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let extension = name.trim_end_matches(".gz").rsplit_once('.').map(|parts| parts.1);
        let wanted = !name.starts_with('.') && extension.is_some_and(|e| EXTENSIONS.contains(&e));
        if wanted && entry.path().is_file() {
            files.push(entry.into_path());
        }
    }
    ensure!(
        !files.is_empty(),
        "the folder {} has no .knp, .cabocha or .conllu files; name the treebank file itself",
        path.display()
    );
    Ok(files)
}

/// Reads the files of one treebank, which share the limit on size.
pub struct Source {
    bytes_left: u64,
}

impl Default for Source {
    fn default() -> Self {
        Self { bytes_left: MAX_BYTES }
    }
}

impl Source {
    pub fn text(&mut self, path: &Path) -> anyhow::Result<String> {
        let file = File::open(path)?;
        ensure!(file.metadata()?.len() <= self.bytes_left, TOO_LARGE);
        let mut bytes = at_most(file, self.bytes_left)?.context(TOO_LARGE)?;
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = unpack(&bytes, self.bytes_left)
                .context("the gzip data is damaged or cut short; copy the file again")?
                .context(format!("unpacked, {TOO_LARGE}"))?;
        }
        self.bytes_left -= bytes.len() as u64;
        let count = |end| bytes.iter().filter(|&&byte| byte == end).count();
        ensure!(
            bytes.len() <= MAX_LINES || count(b'\n') <= MAX_LINES && count(b'\r') <= MAX_LINES,
            "it is over the limit of {MAX_LINES} lines; split the treebank"
        );
        decode(bytes)
    }
}

fn at_most(reader: impl Read, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

/// `None` past the limit. A gzip file's own note of its size cannot be trusted, so a large one is
/// measured by unpacking it into nothing, and a decompression bomb never fills the memory.
fn unpack(packed: &[u8], limit: u64) -> io::Result<Option<Vec<u8>>> {
    if let Some(small) = at_most(MultiGzDecoder::new(packed), SMALL_BYTES.min(limit))? {
        return Ok(Some(small));
    }
    let size = io::copy(&mut MultiGzDecoder::new(packed).take(limit + 1), &mut io::sink())?;
    if size > limit { Ok(None) } else { at_most(MultiGzDecoder::new(packed), limit) }
}

fn decode(bytes: Vec<u8>) -> anyhow::Result<String> {
    if let Some((encoding, mark)) = Encoding::for_bom(&bytes) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let name = encoding.name();
        return Ok(text.with_context(|| format!("it is damaged {name}; copy it again"))?.into());
    }
    ensure!(
        !bytes.contains(&0),
        "it is not a text file; unpack an archive first, or save the treebank as UTF-8"
    );
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Ok(text),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let (valid, rest) = bytes.split_at(error.utf8_error().valid_up_to());
    // Older encodings are invalid UTF-8 within their first few characters. A later fault is damage.
    if valid.iter().filter(|byte| !byte.is_ascii()).nth(24).is_none() {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[..valid.len() + rest.len().min(1 << 16)], false);
        let guess = detector.guess(Some(b"jp"), Utf8Detection::Deny);
        if [EUC_JP, SHIFT_JIS, EUC_KR].contains(&guess)
            && let Some(text) = guess.decode_without_bom_handling_and_without_replacement(bytes)
        {
            return Ok(text.into());
        }
    }
    let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
    bail!("line {line} is not valid UTF-8, EUC-JP or Shift_JIS; save the treebank as UTF-8")
}

/// Lines that end in LF, CR LF or, when a file has no LF at all, CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    text.split_terminator(end).map(|line| line.trim_end_matches('\r'))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(bytes).unwrap();
        packer.finish().unwrap()
    }

    #[test]
    fn unpacks_every_member_up_to_the_limit() {
        let packed = [gzip(b"EOS\n"), gzip(b"EOS\n")].concat();
        assert_eq!(unpack(&packed, 8).unwrap().unwrap(), b"EOS\nEOS\n");
        assert_eq!(unpack(&packed, 7).unwrap(), None);
        assert!(unpack(&packed[..packed.len() - 3], 8).is_err());
    }

    #[test]
    fn reads_the_older_encodings() {
        let text = "* 0 -1D\n表示\t名詞,サ変接続,*,*,*,*,表示,ヒョウジ,ヒョージ\nEOS\n";
        for encoding in [EUC_JP, SHIFT_JIS] {
            assert_eq!(decode(encoding.encode(text).0.into()).unwrap(), text);
        }
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(decode(utf16).unwrap(), text);
    }

    #[test]
    fn damaged_utf8_is_not_taken_for_another_encoding() {
        let damaged = ["母が野菜を買ったかごに\n".as_bytes(), &[0xe3, 0x81]].concat();
        assert!(decode(damaged).unwrap_err().to_string().starts_with("line 2 is not valid"));
    }
}
