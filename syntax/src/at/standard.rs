//! The extended commands of ITU-T V.250 and of 3GPP TS 27.007.

use super::Needs::{Network, Sim, UnlockedSim};
use super::Parameter::{Choice, More, Number, Text};
use super::{Command, Form, Parameter};

const MAKER: &str = "Kruffy";
const MODEL: &str = "Kruffy built-in modem";
const REVISION: &str = "1.0";
const SERIAL_NUMBER: &str = "001010000000008";
const CONTEXT: Parameter = Number("cid", 0, 24);
const PDP_TYPE: Parameter =
    Choice("type", &["IP", "IPV6", "IPV4V6", "PPP", "Non-IP", "Ethernet", "Unstructured"]);

const fn report(name: &'static str, reply: &'static str, doc: &'static str) -> Command {
    Command::new(name, Form::Action { parameters: &[], reply }, doc)
}

const fn action(
    name: &'static str,
    parameters: &'static [Parameter],
    doc: &'static str,
) -> Command {
    Command::new(name, Form::Action { parameters, reply: "" }, doc)
}

const fn setting(
    name: &'static str,
    parameters: &'static [Parameter],
    default: &'static str,
    doc: &'static str,
) -> Command {
    Command::new(name, Form::Setting { parameters, default }, doc)
}

#[rustfmt::skip]
pub(super) const V250: &[Command] = &[
    report("+GMI", MAKER, "Names the maker."),
    report("+GMM", MODEL, "Names the model."),
    report("+GMR", REVISION, "Names the revision."),
    report("+GSN", SERIAL_NUMBER, "Gives the serial number."),
    report("+GCAP", "+GCAP: +CGSM,+FCLASS,+MS,+ES,+DS", "Lists the families of commands that the modem has."),
    setting("+GCI", &[Text("country")], "B5", "Sets the country, by its T.35 code."),
    setting("+FCLASS", &[Choice("class", &["0", "1", "1.0", "2", "2.0", "2.1", "8"])], "0", "Picks data with 0, fax with 1 or 2, or voice with 8."),
    setting("+IPR", &[Number("rate", 0, 12_000_000)], "0", "Fixes the speed of the serial port, or detects it with 0."),
    setting("+ICF", &[Number("format", 0, 6), Number("parity", 0, 4)], "3,3", "Sets the framing of the serial port."),
    setting("+IFC", &[Number("by_computer", 0, 3), Number("by_modem", 0, 3)], "2,2", "Picks the flow control: none with 0, XON and XOFF with 1, RTS and CTS with 2."),
    setting("+ILRR", &[Number("on", 0, 1)], "0", "With 1, reports the port's speed before `CONNECT`."),
    setting("+MS", &[Text("carrier"), More], "V92,1", "Picks the modulation and its speeds."),
    setting("+MR", &[Number("mode", 0, 2)], "0", "With 1, reports the modulation before `CONNECT`."),
    setting("+ES", &[Number("request", 0, 7), More], "3,0,2", "Picks error control."),
    setting("+ER", &[Number("on", 0, 1)], "0", "With 1, reports the error control before `CONNECT`."),
    setting("+DS", &[Number("direction", 0, 3), More], "3,0,2048,32", "Picks V.42bis compression."),
    setting("+DR", &[Number("on", 0, 1)], "0", "With 1, reports the compression before `CONNECT`."),
    setting("+VCID", &[Number("mode", 0, 2)], "0", "With 1, reports who is calling."),
];

#[rustfmt::skip]
pub(super) const CELLULAR: &[Command] = &[
    report("+CGMI", MAKER, "Names the maker."),
    report("+CGMM", MODEL, "Names the model."),
    report("+CGMR", REVISION, "Names the revision."),
    Command::new("+CGSN", Form::Action { parameters: &[Number("kind", 0, 3)], reply: SERIAL_NUMBER }, "Gives the IMEI."),
    report("+CIMI", "001010123456789", "Gives the SIM's IMSI.").needs(UnlockedSim),
    report("+CNUM", "+CNUM: ,\"5550199\",129", "Gives the SIM's own number.").needs(UnlockedSim),
    report("+CPAS", "+CPAS: 0", "Says whether the modem is ready, ringing or in a call."),
    report("+CBC", "+CBC: 0,100", "Gives the battery's charge."),
    report("+CEER", "", "Says why the last call or attachment failed."),
    report("+CHUP", "", "Hangs up."),
    setting("+CMEE", &[Number("mode", 0, 2)], "0", "Gives errors as `ERROR` with 0, as `+CME ERROR` and a number with 1, or in words with 2."),
    setting("+CFUN", &[Number("level", 0, 127), Number("reset", 0, 1)], "1", "Turns the radio on with 1, or off with 0 or 4."),
    setting("+CSCS", &[Text("set")], "\"IRA\"", "Picks the character set."),
    setting("+CCLK", &[Text("time")], "\"00/01/01,12:00:00+00\"", "Sets the modem's clock."),
    setting("+CTZU", &[Number("mode", 0, 3)], "0", "With 1, takes the time zone from the network."),

    setting("+CPIN", &[Text("pin"), Text("new_pin")], "", "Gives the SIM its PIN, or its PUK and a new PIN. With `?`, says which it wants.").needs(Sim).secret(&[1, 2]),
    action("+CLCK", &[Text("facility"), Number("mode", 0, 2), Text("password"), More], "Turns a lock off with 0 or on with 1, or reads it with 2. `\"SC\"` is the SIM's PIN.").needs(UnlockedSim).secret(&[3]),
    action("+CPWD", &[Text("facility"), Text("old"), Text("new")], "Changes the password of a lock.").needs(UnlockedSim).secret(&[2, 3]),
    action("+CACM", &[Text("pin2")], "Resets the meter of call charges.").needs(UnlockedSim).secret(&[1]),

    report("+CSQ", "", "Gives the signal's strength, from 0 to 31, or 99 for none."),
    report("+CESQ", "", "Gives the signal's strength and quality for each kind of network."),
    setting("+CREG", &[Number("reports", 0, 3)], "0", "With `?`, gives the registration: 1 is home, 5 roaming, 2 searching and 3 denied. `=1` reports each change."),
    setting("+CGREG", &[Number("reports", 0, 5)], "0", "Like `+CREG`, for packet data on 2G and 3G."),
    setting("+CEREG", &[Number("reports", 0, 5)], "0", "Like `+CREG`, for LTE."),
    setting("+C5GREG", &[Number("reports", 0, 5)], "0", "Like `+CREG`, for 5G."),
    setting("+COPS", &[Number("mode", 0, 4), Number("format", 0, 2), Text("operator"), Number("access", 0, 16)], "0,0", "Picks the operator: by itself with 0, by name with 1, or none with 2.").needs(UnlockedSim),

    setting("+CGDCONT", &[CONTEXT, PDP_TYPE, Text("apn"), Text("address"), More], "", "Defines a context for packet data, with its access point."),
    setting("+CGAUTH", &[CONTEXT, Number("protocol", 0, 3), Text("user"), Text("password")], "", "Sets the login of a context.").secret(&[3, 4]),
    setting("+CGATT", &[Number("state", 0, 1)], "", "Attaches to the packet service with 1, or detaches with 0.").needs(Network),
    setting("+CGACT", &[Number("state", 0, 1), CONTEXT, More], "", "Activates contexts with 1, or deactivates them with 0.").needs(Network),
    action("+CGDATA", &[Text("protocol"), CONTEXT, More], "Starts a packet call, as `D*99#` does.").needs(Network),
    action("+CGPADDR", &[CONTEXT, More], "Gives the address of a context."),
    action("+CGCONTRDP", &[CONTEXT], "Gives the access point and address of an active context."),
    setting("+CGQREQ", &[CONTEXT, More], "", "Asks for a quality of service."),
    setting("+CGQMIN", &[CONTEXT, More], "", "Sets the least quality of service that will do."),
    setting("+CGEQREQ", &[CONTEXT, More], "", "Asks for a quality of service on 3G."),
    setting("+CGEQMIN", &[CONTEXT, More], "", "Sets the least quality of service that will do on 3G."),
    setting("+CGEREP", &[Number("mode", 0, 2), Number("buffer", 0, 1)], "0,0", "With 1 or 2, reports events of the packet service."),
    setting("+CGCLASS", &[Text("class")], "\"B\"", "Picks the class of GPRS."),
    setting("+CPSMS", &[Number("mode", 0, 2), More], "0", "Turns the power saving mode on with 1."),
    setting("+CEDRXS", &[Number("mode", 0, 3), More], "0", "With 1, lets the radio sleep for longer."),

    setting("+CBST", &[Number("speed", 0, 134), More], "0,0,1", "Picks the bearer of a circuit-switched data call."),
    setting("+CRC", &[Number("on", 0, 1)], "0", "With 1, a ring tells the kind of call."),
    setting("+CLIP", &[Number("on", 0, 1)], "0,1", "With 1, reports who is calling."),
    setting("+CMGF", &[Number("mode", 0, 1)], "0", "Handles short messages as text with 1, or as PDUs with 0."),
    setting("+CNMI", &[Number("mode", 0, 3), More], "0,0,0,0,0", "Says how a new short message is announced."),
];

/// What they are, and their names.
pub(super) const RARE: &[(&str, &str)] = &[
    (
        "A command of V.250, or of the standards for fax and voice.",
        "+GOI +IBC +IBM +IDSR +ILSD +ICLOK +ITF +MA +MSC +MV18S +MV18R +EB +EFCS +ESR +ESA +ETBM
        +EWIND +EFRAM +DS44 +PCW +PIG +PMH +PMHF +PMHR +PMHT +PQC +PSS +A8E +ASTO +WS46 +FAA +FAE
        +FAR +FBO +FBOR +FCC +FCR +FDCC +FDIS +FLI +FLID +FLO +FMDL +FMFR +FMI +FMM +FMR +FNR +FPR
        +FREV +FRH +FRM +FRS +FTH +FTM +FTS +VDR +VGR +VGT +VIP +VIT +VLS +VNH +VRA +VRID +VRN +VSD
        +VSM +VTD +VTS",
    ),
    (
        "A cellular command of 3GPP TS 27.007 or 27.005.",
        "+CAAP +CAEMLPP +CALA +CALD +CALM +CAMM +CAOC +CBKLT +CCFC +CCHC +CCHO +CCIOTOPT +CCUG +CCWA
        +CCWE +CDIP +CDIS +CEDRXRDP +CEMODE +CEN +CEPPI +CEUS +CGANS +CGAUTO +CGCMOD +CGDEL +CGDSCONT
        +CGEQNEG +CGEQOS +CGEQOSRDP +CGLA +CGPIAF +CGSCONTRDP +CGSMS +CGTFT +CGTFTRDP +CGAPNRC +CHLD
        +CHSN +CIND +CIPCA +CIREG +CIREP +CKPD +CLAC +CLAE +CLAN +CLCC +CLIR +CLVL +CMAR +CMEC +CMER
        +CMGC +CMGD +CMGL +CMGR +CMGS +CMGW +CMMS +CMOD +CMSS +CMUT +CMUX +CNEC +CNEM +CNMA +CNMPSD
        +COLP +COLR +COPN +CPBF +CPBR +CPBS +CPBW +CPINR +CPLS +CPMS +CPNER +CPOL +CPOS +CPUC +CPWC
        +CRCES +CRES +CRLA +CRLP +CRSL +CRSM +CRTDCP +CSAS +CSCA +CSCB +CSCON +CSDF +CSDH +CSGT +CSIL
        +CSIM +CSMP +CSMS +CSNS +CSODCP +CSSAC +CSSN +CSTA +CSTF +CSUS +CSVM +CTFR +CTZR +CUAD +CUSD
        +CVHU +CVIB +CVMOD +CR",
    ),
    ("A command of CDMA modems.", "+CAD +CBIP +CDR +CDS +CDV +CFG +CMIP +CQD +CRM +CSS +CTA +CXT"),
];
