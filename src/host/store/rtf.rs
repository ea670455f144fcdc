//! Gets the text of an RTF file, which is what TextEdit and WordPad save unless told otherwise.
//!
//! RTF is text with *groups* in braces, *control words* such as `\par`, and *control signs* such as
//! `\{`. Settings last to the end of their group. A character beyond ASCII is written as bytes in
//! the encoding of the current font, as `\'ac`, or by its UTF-16 number, as `\u8594`. The latter is
//! followed by *stand-ins* for old readers, which are skipped.
//!
//! So `{\rtf1{\fonttbl Arial;}\'acp \u8594? q}` has the text `¬p → q`.

use encoding_rs::Encoding;
use rustc_hash::FxHashMap;

/// The bytes that every RTF file starts with.
pub const START: &[u8] = b"{\\rtf";

/// The control words that mark a group as holding none of the document's text.
const NON_TEXT_GROUPS: &str = "fonttbl colortbl stylesheet info pict object listtable \
    listoverridetable header headerl headerr headerf footer footerl footerr footerf footnote \
    fldinst NeXTGraphic";

/// The settings in force in a group. It inherits them from the group around it.
#[derive(Clone, Copy)]
struct GroupSettings {
    /// Whether the group's characters belong to the document, as those of a table of fonts do not.
    is_text: bool,
    /// The number of the current font.
    font: i32,
    /// How many characters follow a `\u`, for readers that know no Unicode.
    stand_ins: usize,
}

struct RtfReader<'a> {
    /// The input that has not been read.
    rest: &'a [u8],
    group: GroupSettings,
    /// The settings of the groups around the current one, outermost first.
    outer: Vec<GroupSettings>,
    /// The encoding for fonts that name none.
    code_page: &'static Encoding,
    /// The encodings of the fonts that name one, by the font's number.
    fonts: FxHashMap<i32, &'static Encoding>,
    /// Bytes of text that are not decoded yet, since a character may take two.
    pending_bytes: Vec<u8>,
    /// The text so far, in UTF-16.
    units: Vec<u16>,
    /// How many stand-ins are still to come.
    to_skip: usize,
}

/// Returns the text of an RTF file. A damaged file gives the text that it still has.
pub fn text_of(rtf: &[u8]) -> String {
    let mut reader = RtfReader {
        rest: rtf,
        group: GroupSettings { is_text: true, font: 0, stand_ins: 1 },
        outer: Vec::new(),
        code_page: encoding_rs::WINDOWS_1252,
        fonts: FxHashMap::default(),
        pending_bytes: Vec::new(),
        units: Vec::new(),
        to_skip: 0,
    };
    reader.read();
    String::from_utf16_lossy(&reader.units)
}

impl<'a> RtfReader<'a> {
    fn read(&mut self) {
        /// Reading stops at this nesting of groups, which bounds the memory for `outer`.
        const DEEPEST: usize = 10_000;
        while let Some(&byte) = self.take(1).first() {
            match byte {
                b'{' if self.outer.len() == DEEPEST => break,
                b'{' => self.outer.push(self.group),
                b'}' => {
                    self.flush_bytes();
                    self.to_skip = 0;
                    self.group = self.outer.pop().unwrap_or(self.group);
                }
                b'\\' if self.rest.first().is_some_and(u8::is_ascii_alphabetic) => {
                    self.control_word()
                }
                b'\\' => self.control_sign(),
                // A bare line end is no part of the text, and nor is a zero byte.
                b'\r' | b'\n' | 0 => {}
                _ => self.push_byte(byte),
            }
        }
        self.flush_bytes();
    }

    /// Consumes the next `count` bytes, or as many as are left.
    fn take(&mut self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, is_wanted: fn(&u8) -> bool) -> &'a str {
        let count = self.rest.iter().take_while(|byte| is_wanted(byte)).count();
        str::from_utf8(self.take(count)).unwrap_or("")
    }

    /// Consumes the next byte if it is this one, and returns whether it was.
    fn take_if(&mut self, byte: u8) -> bool {
        let is_next = self.rest.first() == Some(&byte);
        if is_next {
            self.take(1);
        }
        is_next
    }

    /// Reads what follows a backslash, where that is no letter.
    fn control_sign(&mut self) {
        match self.take(1) {
            // Two hexadecimal digits give one byte.
            b"'" => {
                let digits = str::from_utf8(self.take(2)).unwrap_or("");
                self.push_byte(u8::from_str_radix(digits, 16).unwrap_or(b'?'));
            }
            // This marks a group that a reader may ignore.
            b"*" => {
                self.flush_bytes();
                self.group.is_text = false;
            }
            b"\n" | b"\r" => self.push('\n' as u16),
            // These are a space and a hyphen at which no line may break.
            b"~" => self.push_byte(b' '),
            b"_" => self.push_byte(b'-'),
            &[byte @ (b'\\' | b'{' | b'}')] => self.push_byte(byte),
            _ => {}
        }
    }

    /// Reads a word after a backslash, with its number and the space that may end it.
    fn control_word(&mut self) {
        self.flush_bytes();
        let word = self.take_while(u8::is_ascii_alphabetic);
        let is_negative = self.rest.get(1).is_some_and(u8::is_ascii_digit) && self.take_if(b'-');
        let number: i32 = self.take_while(u8::is_ascii_digit).parse().unwrap_or(0);
        self.take_if(b' ');
        match word {
            "par" | "line" | "row" | "page" | "sect" => self.push('\n' as u16),
            "tab" | "cell" | "emspace" | "enspace" => self.push(' ' as u16),
            "endash" => self.push('–' as u16),
            "emdash" => self.push('—' as u16),
            "lquote" | "rquote" => self.push('\'' as u16),
            "ldblquote" | "rdblquote" => self.push('"' as u16),
            "u" => {
                // The number is a signed one of 16 bits, so those from 0x8000 on are negative.
                self.push(if is_negative { -number } else { number } as u16);
                self.to_skip = self.group.stand_ins;
            }
            // This sets how many stand-ins follow each `\u`.
            "uc" => self.group.stand_ins = number as usize,
            // This chooses a font. In the table of fonts, it says which font the next words
            // describe.
            "f" => self.group.font = number,
            // This gives the current font its encoding.
            "fcharset" => {
                self.fonts.extend(font_encoding(number).map(|encoding| (self.group.font, encoding)))
            }
            // This gives the number of the document's Windows code page.
            "ansicpg" => {
                self.code_page = Encoding::for_label(format!("windows-{number}").as_bytes())
                    .unwrap_or(self.code_page);
            }
            "bin" => {
                // So many bytes of raw data follow, which may include braces.
                self.take(number as usize);
            }
            _ if NON_TEXT_GROUPS.split(' ').any(|name| name == word) => self.group.is_text = false,
            _ => {}
        }
    }

    /// Adds a byte to the pending ones, unless it is a stand-in or its group holds no text.
    fn push_byte(&mut self, byte: u8) {
        if self.to_skip > 0 {
            self.to_skip -= 1;
        } else if self.group.is_text {
            self.pending_bytes.push(byte);
        }
    }

    /// Adds one UTF-16 unit to the text, after any bytes that are pending.
    fn push(&mut self, unit: u16) {
        self.flush_bytes();
        // TextEdit ends lines with Unicode's line and paragraph separators, 0x2028 and 0x2029. Word
        // takes logical signs from the fonts Symbol and Wingdings, and writes each as 0xF000 plus
        // its place in the font.
        let meant = match unit {
            0x2028 | 0x2029 => '\n' as u16,
            0xF0AE | 0xF0E0 => '→' as u16,
            0xF0AB => '↔' as u16,
            0xF0D8 => '¬' as u16,
            0xF0D9 => '∧' as u16,
            0xF0DA => '∨' as u16,
            _ => unit,
        };
        if self.group.is_text {
            self.units.push(meant);
        }
    }

    /// Decodes the pending bytes in the current font's encoding.
    fn flush_bytes(&mut self) {
        let encoding = self.fonts.get(&self.group.font).unwrap_or(&self.code_page);
        self.units
            .extend(encoding.decode_without_bom_handling(&self.pending_bytes).0.encode_utf16());
        self.pending_bytes.clear();
    }
}

/// Returns the encoding for the number after `\fcharset`. WordPad writes → and ∧ in whichever font
/// has them, often a Japanese one.
fn font_encoding(number: i32) -> Option<&'static Encoding> {
    Some(match number {
        77 => encoding_rs::MACINTOSH,
        128 => encoding_rs::SHIFT_JIS,
        129 => encoding_rs::EUC_KR,
        134 => encoding_rs::GBK,
        136 => encoding_rs::BIG5,
        161 => encoding_rs::WINDOWS_1253,
        204 => encoding_rs::WINDOWS_1251,
        238 => encoding_rs::WINDOWS_1250,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `mac` is written as by TextEdit, and `windows` as by WordPad, with → in a Japanese font and
    /// a picture whose raw data is two braces. In both, 𝑝 takes two UTF-16 units.
    #[test]
    fn each_editor_gives_the_text_that_was_typed() {
        let mac = "{\\rtf1\\ansi\\ansicpg1252\\cocoartf2761\n{\\fonttbl\\f0\\fswiss\\fcharset0 Helvetica;}\n\
            {\\colortbl;\\red255\\green255\\blue255;}{\\*\\expandedcolortbl;;}\n\\pard\\tx566\\f0\\fs24 \\cf0 == 1\\\n\
            \\'acp \\uc0\\u8594  \\{q\\}\\u8232 \\u55349 \\u56413 }";
        let windows = "{\\rtf1\\ansi{\\fonttbl{\\f0\\fnil Calibri;}{\\f1\\fnil\\fcharset128 MS Gothic;}}\r\n\
            {\\*\\generator Riched20}\\uc1\\pard\\f0 == 1\\par\r\n\\'acp \\f1\\'81\\'a8\\f0  \\{q\\}\\line \
            \\u-10187?\\u-9123\\'3f{\\pict\\bin2 }}}}\0";
        assert_eq!(text_of(mac.as_bytes()), "== 1\n¬p → {q}\n𝑝");
        assert_eq!(text_of(windows.as_bytes()), "== 1\n¬p → {q}\n𝑝");
    }
}
