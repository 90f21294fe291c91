//! What only some versions of GrADS have.

use std::fmt;
use std::sync::LazyLock;

use super::{Entries, entry};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V2_0,
    V2_1,
    #[default]
    V2_2,
    /// It has been built on each of the others, so all that they have is allowed.
    OpenGrads,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    Always,
    Since(Version),
    Removed {
        /// The last version that has it, unless that is older than all that can be chosen.
        last: Option<Version>,
        /// The first release without it.
        release: &'static str,
        /// What to do instead, as the end of a message.
        advice: &'static str,
    },
    OpenGrads,
}

/// `enable print`, `print` and `disable print`.
pub(super) const METAFILES: Availability = Availability::Removed {
    last: Some(Version::V2_0),
    release: "2.1",
    advice: "write the finished page with `gxprint FILE`",
};

/// GIF and JPEG from `printim`.
pub(super) const OLD_IMAGES: Availability = Availability::Removed {
    last: Some(Version::V2_0),
    release: "2.1",
    advice: "write PNG, EPS, PS, PDF or SVG",
};

pub(super) const SINCE_2_1: Availability = Availability::Since(Version::V2_1);

impl Availability {
    pub fn includes(self, version: Version) -> bool {
        match self {
            Self::Always => true,
            Self::Since(first) => version >= first,
            Self::Removed { last, .. } => {
                last.is_some_and(|last| version <= last || version == Version::OpenGrads)
            }
            Self::OpenGrads => version == Version::OpenGrads,
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V2_0 => "GrADS 2.0",
            Self::V2_1 => "GrADS 2.1",
            Self::V2_2 => "GrADS 2.2",
            Self::OpenGrads => "OpenGrADS",
        })
    }
}

/// The rest of a sentence whose subject is the command or function.
impl fmt::Display for Availability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Always => f.write_str("is in every GrADS"),
            Self::Since(first) => write!(f, "needs {first} or later"),
            Self::Removed { release, advice, .. } => {
                write!(f, "was removed in GrADS {release}; {advice}")
            }
            Self::OpenGrads => f.write_str("is an extension of OpenGrADS"),
        }
    }
}

/// First words that GrADS 2 takes for the names of scripts. Their arguments are not checked.
pub static OTHER_COMMANDS: LazyLock<Entries> = LazyLock::new(|| {
    let names = "gxyat ipc_close ipc_define ipc_error ipc_open ipc_save ipc_verb getenv printenv \
                 runenv setenv grhist mfhilo tcprop lats_data lats_grid q_lats query_lats set_lats \
                 set_orb shp_lines shp_polyf load";
    let advice = "write the page with `gxprint FILE`";
    let removed = Availability::Removed { last: None, release: "1.9", advice };
    let window_dump = entry("wi", "file", "Once wrote the window as an image.").only(removed);
    Entries::new(extensions(names).chain([window_dump]).collect())
});

/// The functions that OpenGrADS adds. Their arguments are not checked.
pub static OTHER_FUNCTIONS: LazyLock<Entries> = LazyLock::new(|| {
    let names = "re re_ regrid2 fish fish_chi fish_div fish_psi fish_vor sh_filt sh_power \
                 ipc_load ipc_save smth2d uv2trw esmrf linreg grhilo clhilo lt jd cosz dayratio \
                 maxv minv which ftest ttest tfit fit tcorr2 tregr2 tmave2 madvu madvv madvw muadv \
                 mvadv mwadv satvap dew lw lw2 pinterp zinterp line vint2 epi dewpt plcl tlcl \
                 orb_mask speed";
    Entries::new(extensions(names).collect())
});

fn extensions(names: &'static str) -> impl Iterator<Item = super::Entry> {
    let extension = |name| entry(name, "[argument] ...", "").only(Availability::OpenGrads);
    names.split_ascii_whitespace().map(extension)
}
