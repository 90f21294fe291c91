//! The one-byte character sets of MARC-8, as the Library of Congress assigns them, and ISO 5426.
//!
//! Tests compare every code with pymarc's or YAZ's reading of it.

pub(super) struct Set {
    /// The byte that ends an escape sequence for this set.
    pub(super) name: u8,
    /// Each run of codes, by its first code without the top bit.
    runs: &'static [(u8, &'static str)],
}

pub(super) const ASCII: u8 = b'B';
pub(super) const ANSEL: u8 = b'E';

/// The Latin set of MAB2 and UNIMARC.
pub(super) const ISO_5426: Set = Set {
    name: b'P',
    runs: &[
        (0x21, "¡„£$¥†§′‘“«♭©℗®ʻʼ‚"),
        (0x36, "‡·″’”»♯ʹʺ¿"),
        (0x40, "\u{309}\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{308}"),
        (0x4A, "\u{30A}\u{315}\u{313}\u{30B}\u{31B}\u{30C}\u{327}\u{31C}\u{326}\u{328}"),
        (0x54, "\u{325}\u{32E}\u{323}\u{324}\u{332}\u{333}\u{329}\u{32D}"),
        (0x5D, "\u{360}"),
        (0x61, "ÆĐ"),
        (0x66, "Ĳ"),
        (0x68, "ŁØŒ"),
        (0x6C, "Þ"),
        (0x71, "æđð"),
        (0x75, "ıĳ"),
        (0x78, "łøœßþ"),
    ],
};

pub(super) const MARC_8: &[Set] = &[
    // Extended Latin (ANSEL)
    Set {
        name: b'E',
        runs: &[
            (0x21, "ŁØĐÞÆŒʹ·♭®±ƠƯʼ"),
            (0x30, "ʻłøđþæœʺı£ð"),
            (0x3C, "ơư"),
            (0x40, "°ℓ℗©♯¿¡ß€"),
            (0x60, "\u{309}\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30C}"),
            (0x6A, "\u{30A}\u{FE20}\u{FE21}\u{315}\u{30B}\u{310}\u{327}\u{328}\u{323}"),
            (0x73, "\u{324}\u{325}\u{333}\u{332}\u{326}\u{31C}\u{32E}\u{FE22}\u{FE23}"),
            (0x7E, "\u{313}"),
        ],
    },
    // Cyrillic
    Set {
        name: b'N',
        runs: &[
            (0x21, "!\"#$%&'()*+,-./0123456789:;<=>?юабцдефгхийклмнопярстужвьызшэщчъ"),
            (0x60, "ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧ"),
        ],
    },
    // Extended Cyrillic
    Set {
        name: b'Q',
        runs: &[
            (0x40, "ґђѓєёѕіїјљњћќўџ"),
            (0x50, "ѣѳѵѫ"),
            (0x5B, "["),
            (0x5D, "]"),
            (0x5F, "_ҐЂЃЄЁЅІЇЈЉЊЋЌЎЏЪѢѲѴѪ"),
        ],
    },
    // Greek
    Set {
        name: b'S',
        runs: &[
            (0x21, "\u{300}\u{301}\u{308}\u{342}\u{313}\u{314}\u{345}"),
            (0x30, "«»“”\u{374}͵"),
            (0x3B, "\u{387}"),
            (0x3F, "\u{37E}"),
            (0x41, "ΑΒ"),
            (0x44, "ΓΔΕϚϜΖΗΘΙΚΛΜΝΞΟΠϞΡΣ"),
            (0x58, "ΤΥΦΧΨΩϠ"),
            (0x61, "αβϐγδεϛϝζηθικλμνξοπϟρσςτυφχψωϡ"),
        ],
    },
    // Hebrew
    Set {
        name: b'2',
        runs: &[
            (0x21, "!\u{5F4}#$%&\u{5F3}()*+,\u{5BE}./0123456789:;<=>?\u{5B7}\u{5B8}\u{5B6}"),
            (0x43, "\u{5B5}\u{5B4}\u{5B9}\u{5BB}\u{5B0}\u{5B2}\u{5B3}\u{5B1}\u{5BC}\u{5BF}"),
            (0x4D, "\u{5C1}\u{FB1E}"),
            (0x5B, "["),
            (0x5D, "]"),
            (0x60, "\u{5D0}\u{5D1}\u{5D2}\u{5D3}\u{5D4}\u{5D5}\u{5D6}\u{5D7}\u{5D8}\u{5D9}"),
            (0x6A, "\u{5DA}\u{5DB}\u{5DC}\u{5DD}\u{5DE}\u{5DF}\u{5E0}\u{5E1}\u{5E2}\u{5E3}"),
            (0x74, "\u{5E4}\u{5E5}\u{5E6}\u{5E7}\u{5E8}\u{5E9}\u{5EA}\u{5F0}\u{5F1}\u{5F2}"),
        ],
    },
    // Arabic
    Set {
        name: b'3',
        runs: &[
            (0x21, "!\"#$٪&'()\u{66D}+،-./\u{660}\u{661}\u{662}\u{663}\u{664}\u{665}"),
            (0x36, "\u{666}\u{667}\u{668}\u{669}:\u{61B}<=>\u{61F}"),
            (0x41, "\u{621}\u{622}\u{623}\u{624}\u{625}\u{626}\u{627}\u{628}\u{629}\u{62A}"),
            (0x4B, "\u{62B}\u{62C}\u{62D}\u{62E}\u{62F}\u{630}\u{631}\u{632}\u{633}\u{634}"),
            (0x55, "\u{635}\u{636}\u{637}\u{638}\u{639}\u{63A}["),
            (0x5D, "]"),
            (0x60, "\u{640}\u{641}\u{642}\u{643}\u{644}\u{645}\u{646}\u{647}\u{648}\u{649}"),
            (0x6A, "\u{64A}\u{64B}\u{64C}\u{64D}\u{64E}\u{64F}\u{650}\u{651}\u{652}\u{671}"),
            (0x74, "\u{670}"),
            (0x78, "\u{66C}”“"),
        ],
    },
    // Extended Arabic
    Set {
        name: b'4',
        runs: &[
            (0x21, "\u{6FD}\u{672}\u{673}\u{679}\u{67A}\u{67B}\u{67C}\u{67D}\u{67E}\u{67F}"),
            (0x2B, "\u{680}\u{681}\u{682}\u{683}\u{684}\u{685}\u{686}\u{6BF}\u{687}\u{688}"),
            (0x35, "\u{689}\u{68A}\u{68B}\u{68C}\u{68D}\u{68E}\u{68F}\u{690}\u{691}\u{692}"),
            (0x3F, "\u{693}\u{694}\u{695}\u{696}\u{697}\u{698}\u{699}\u{69A}\u{69B}\u{69C}"),
            (0x49, "\u{6FA}\u{69D}\u{69E}\u{6FB}\u{69F}\u{6A0}\u{6FC}\u{6A1}\u{6A2}\u{6A3}"),
            (0x53, "\u{6A4}\u{6A5}\u{6A6}\u{6A7}\u{6A8}\u{6A9}\u{6AA}\u{6AB}\u{6AC}\u{6AD}"),
            (0x5D, "\u{6AE}\u{6AF}\u{6B0}\u{6B1}\u{6B2}\u{6B3}\u{6B4}\u{6B5}\u{6B6}\u{6B7}"),
            (0x67, "\u{6B8}\u{6BA}\u{6BB}\u{6BC}\u{6BD}\u{6B9}\u{6BE}\u{6C0}\u{6C4}\u{6C5}"),
            (0x71, "\u{6C6}\u{6CA}\u{6CB}\u{6CD}\u{6CE}\u{6D0}\u{6D2}\u{6D3}"),
            (0x7D, "\u{306}\u{30C}"),
        ],
    },
    // Subscripts
    Set {
        name: b'b', runs: &[(0x28, "₍₎"), (0x2B, "₊"), (0x2D, "₋"), (0x30, "₀₁₂₃₄₅₆₇₈₉")]
    },
    // Superscripts
    Set {
        name: b'p', runs: &[(0x28, "⁽⁾"), (0x2B, "⁺"), (0x2D, "⁻"), (0x30, "⁰¹²³⁴⁵⁶⁷⁸⁹")]
    },
    // Greek symbols
    Set { name: b'g', runs: &[(0x61, "αβγ")] },
];

impl Set {
    pub(super) fn characters(&self) -> impl Iterator<Item = (u8, char)> {
        self.runs.iter().flat_map(|&(first, run)| (first..).zip(run.chars()))
    }
}
