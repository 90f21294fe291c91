//! The kinds of token and node. All dialects share one vocabulary, so that code which only needs
//! the shape of a tree (folding, colouring, selection) is written once.

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind { $($(#[$doc])* $kind,)* }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$kind,)*];
    };
}

kinds! {
    // Tokens.
    Whitespace,
    /// LF, CR LF or a lone CR.
    Newline,
    Comment,
    /// Text that is not part of the script, such as all that follows a Ctrl-Z.
    Ignored,
    /// The name of a command, or a reserved word.
    Keyword,
    Name,
    /// A variable that its spelling marks as one: `&A`, `n%`, `&P1`.
    Variable,
    Number,
    /// A whole literal with its quotes, where the dialect gives it no inner parts.
    String,
    Quote,
    /// Characters that stand for themselves.
    Text,
    Escape,
    /// An arithmetic, comparing or logical operator.
    Operator,
    Equals,
    LeftParen,
    RightParen,
    LeftBracket,
    RightBracket,
    LeftBrace,
    RightBrace,
    Bar,
    Comma,
    Semicolon,
    Colon,
    Dot,
    Slash,
    Dollar,
    /// A character that has no place in the dialect.
    Unknown,
    /// What the parser sees past the last token. It is never in a tree.
    End,

    // Nodes.
    Script,
    Label,
    Command,
    Operand,
    Assignment,
    Declaration,
    Function,
    /// The part of a compound statement that opens it, such as `if (x)`.
    Header,
    /// The part of a compound statement that closes it, such as `END IF`.
    Footer,
    Parameters,
    Block,
    If,
    Else,
    While,
    Loop,
    Choose,
    Case,
    Call,
    Arguments,
    /// Operands joined by operators, kept flat so that a long chain makes no deep tree.
    Chain,
    Unary,
    Parenthesized,
    Compound,
    Set,
    Field,
    Indicators,
    Index,
    Subfield,
    /// Lines that belong together, and are not indented.
    Section,
    /// A word to wait for, and the word to send once it has come.
    Pair,
    /// Tokens that the parser skipped in order to recover.
    Error,
}

impl SyntaxKind {
    /// Tokens with no meaning in any dialect. A line end is not among them.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment | Self::Ignored)
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind as u16)
    }
}

impl From<rowan::SyntaxKind> for SyntaxKind {
    #[inline]
    fn from(raw: rowan::SyntaxKind) -> Self {
        ALL.get(usize::from(raw.0)).copied().unwrap_or(Self::Error)
    }
}

/// A set of kinds, for the tokens that end a construct or halt recovery.
#[derive(Clone, Copy)]
pub(crate) struct KindSet([u64; ALL.len().div_ceil(64)]);

impl KindSet {
    pub(crate) const fn of(kinds: &[SyntaxKind]) -> Self {
        let mut words = [0; _];
        let mut index = 0;
        while index < kinds.len() {
            let kind = kinds[index] as usize;
            words[kind / 64] |= 1 << (kind % 64);
            index += 1;
        }
        Self(words)
    }

    pub(crate) const fn contains(self, kind: SyntaxKind) -> bool {
        let kind = kind as usize;
        self.0[kind / 64] & (1 << (kind % 64)) != 0
    }
}
