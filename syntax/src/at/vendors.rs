//! The extended commands that makers have added. Their arguments are not checked.

use super::Needs::Sim;
use super::{Command, Form};

const fn command(name: &'static str, doc: &'static str) -> Command {
    report(name, "", doc)
}

const fn report(name: &'static str, reply: &'static str, doc: &'static str) -> Command {
    Command::new(name, Form::Unchecked { reply }, doc)
}

#[rustfmt::skip]
pub(super) const COMMON: &[Command] = &[
    report("+CCID", "+CCID: 8900101000000000018", "Gives the SIM's serial number.").needs(Sim),
    report("+ICCID", "+ICCID: 8900101000000000018", "Gives the SIM's serial number.").needs(Sim),
    report("+QCCID", "+QCCID: 8900101000000000018", "Gives the SIM's serial number, on a Quectel modem.").needs(Sim),
    report("+CSUB", "SubEdition: V01", "Names the firmware's edition."),
    command("+QCSQ", "Gives the kind of network and its signal, on a Quectel modem."),
    command("+QCFG", "Sets or reads a named option, on a Quectel modem."),
    command("+QNWINFO", "Gives the kind of network and its band, on a Quectel modem."),
    command("+CNMP", "Picks the kinds of network, on a SIMCom modem."),
    command("+CMNB", "Picks LTE-M or NB-IoT, on a SIMCom modem."),
    command("+URAT", "Picks the kinds of network, on a u-blox modem."),
    command("+UMNOPROF", "Picks the operator's profile, on a u-blox modem."),
    command("^SYSCFG", "Picks the kinds of network and the bands, on a Huawei modem."),
    command("^CURC", "Turns the periodic reports off with 0, on a Huawei modem."),
    command("%PDNSET", "Defines a context, on a modem with an Altair chip."),
    command("%XSYSTEMMODE", "Picks LTE-M or NB-IoT, on a Nordic modem."),

    command("+CPIN2", "Gives the SIM its second PIN.").secret(&[1, 2]),
    command("$QCPDPP", "Sets the login of a context, on a modem with a Qualcomm chip.").secret(&[3, 4]),
    command("^SGAUTH", "Sets the login of a context, on a Cinterion modem.").secret(&[3, 4]),
    command("+UAUTHREQ", "Sets the login of a context, on a u-blox modem.").secret(&[3, 4]),
    command("^AUTHDATA", "Sets the login of a context, on a Huawei modem.").secret(&[4, 5]),
    command("^NDISDUP", "Connects the network interface of a Huawei modem.").secret(&[5]),
    command("+QICSGP", "Sets the access point and its login, on a Quectel modem.").secret(&[4, 5]),
    command("+CIPCSGP", "Sets the access point and its login, on a SIMCom modem.").secret(&[4]),
    command("+CNCFG", "Sets the access point and its login, on a SIMCom modem.").secret(&[5]),
    command("+CSTT", "Sets the access point and its login, on a SIMCom modem.").secret(&[3]),
    command("#SGACT", "Activates a context, on a Telit modem.").secret(&[4]),
    command("#PASSW", "Sets the password of the access point, on a Telit modem.").secret(&[1]),
    command("+UPSD", "Sets one value of a packet profile, on a u-blox modem.").secret_after("0,3,", &[1]),
    command("+SAPBR", "Sets up or opens a bearer, on a SIMCom modem.").secret_after("3,1,\"pwd\",", &[1]),
    command("+FTPPW", "Sets the password for FTP, on a SIMCom modem.").secret(&[1]),
    command("+CWJAP", "Joins a Wi-Fi network, on an Espressif module.").secret(&[2]),
    command("+CWJAP_CUR", "Joins a Wi-Fi network until the next reset.").secret(&[2]),
    command("+CWJAP_DEF", "Joins a Wi-Fi network, and remembers it.").secret(&[2]),
    command("+CWSAP", "Offers a Wi-Fi network, on an Espressif module.").secret(&[2]),
    command("+CWSAP_CUR", "Offers a Wi-Fi network until the next reset.").secret(&[2]),
    command("+CWSAP_DEF", "Offers a Wi-Fi network, and remembers it.").secret(&[2]),
    command("+MQTTUSERCFG", "Sets the login for MQTT, on an Espressif module.").secret(&[5]),
];

/// What they are, and their names.
pub(super) const RARE: &[(&str, &str)] = &[
    (
        "A command of Quectel's modems.",
        "+QADC +QBAND +QCAINFO +QCELLINFO +QCFGEXT +QCSCON +QDAI +QDSIM +QENG +QGDCNT +QGMR +QGPS
        +QGPSCFG +QGPSEND +QGPSLOC +QIACT +QICFG +QICLOSE +QIDEACT +QIDNSCFG +QIFGCNT +QIMUX +QINDCFG
        +QINISTAT +QIOPEN +QIREGAPP +QISTATE +QIURC +QLTS +QMBNCFG +QNETDEVCTL +QNITZ +QNTP
        +QNWPREFCFG +QPING +QPINC +QPOWD +QPPPDROP +QPRTPARA +QPSMS +QRSRP +QSCLK +QSIMDET +QSIMSTAT
        +QSPN +QTEMP +QUIMSLOT +QURCCFG",
    ),
    (
        "A command of SIMCom's modems.",
        "+CADC +CBAND +CBANDCFG +CCNT +CDNSCFG +CDNSGIP +CENG +CFGRI +CGID +CGNAPN +CGNSINF +CGNSPWR
        +CGNSSPWR +CGPIO +CGPS +CGPSINFO +CGPSPWR +CGSOCKCONT +CICCID +CIFSR +CIICR +CIPCLOSE +CIPHEAD
        +CIPMODE +CIPMUX +CIPOPEN +CIPRXGET +CIPSEND +CIPSHUT +CIPSTART +CIPSTATUS +CIURC +CLTS +CMEDIA
        +CMIC +CMTE +CNACT +CNAOP +CNBP +CNETLIGHT +CNSMOD +CNSDP +CNTP +CPOF +CPOWD +CPSI +CRESET
        +CSCLK +CSDT +CSGS +CSMINS +CSOCKAUTH +CSOCKSETPN +CSPN +CUSBPIDSWITCH +GSV +HTTPACTION
        +HTTPINIT +HTTPPARA +HTTPREAD +HTTPTERM +IPREX +NETCLOSE +NETOPEN +SIMCOMATI +SPIC",
    ),
    (
        "A command of u-blox's modems.",
        "+CPWROFF +UANTR +UBANDMASK +UBANDSEL +UBMCONF +UCGDFLT +UCGED +UDCONF +UDNSRN +UGPIOC +UIPADDR
        +UPINCNT +UPSDA +UPSND +UPSV +UREG +USIMSTAT +USOCL +USOCO +USOCR +USVCDOMAIN +UUSBCONF",
    ),
    (
        "A command of Telit's modems.",
        "#AUTOATT #AUTOBND #BND #CCID #CEER #CFLO #CGMI #CGMM #CGMR #CGPADDR #CGSN #CIMI #DIALMODE #ECM
        #ENHRST #ENS #FWSWITCH #GAUTH #GPIO #GPPPCFG #GPRS #MONI #NITZ #PCT #PDPAUTH #PORTCFG #PSNT
        #QSS #REBOOT #RFSTS #SCFG #SELINT #SERVINFO #SHDN #SIMDET #SLED #USBCFG #USERID #WS46 $GPSP",
    ),
    (
        "A command of Huawei's or Cinterion's modems.",
        "^BOOT ^CARDLOCK ^CARDMODE ^CPIN ^CVOICE ^DHCP ^DSFLOWCLR ^DSFLOWQRY ^DSFLOWRPT ^GETPORTMODE
        ^HCSQ ^HWVER ^ICCID ^NDISSTATQRY ^PORTSEL ^PREFMODE ^RESET ^SETPORT ^SYSCFGEX ^SYSINFO
        ^SYSINFOEX ^U2DIAG ^USSDMODE ^VERSION ^SCFG ^SCID ^SCKS ^SIND ^SLED ^SMONI ^SMSO ^SPIC ^SSYNC
        ^SWWAN ^SXRAT ^MONI",
    ),
    (
        "A command of Sierra Wireless's modems.",
        "!BAND !ENTERCND !GETBAND !GSTATUS !IMPREF !PCINFO !POWERDOWN !RESET !SCACT !SCDFTPROF !SCPROF
        !SELRAT !USBCOMP +KBND +KBNDCFG +KCNXCFG +KGSN +KSELACQ +KSIMDET +KSIMSEL +KSLEEP +KSRAT +KSREP
        +WIND +WMBS +WOPEN",
    ),
    (
        "A command of Nordic's modems, or of those with an Altair or Sequans chip.",
        "%CESQ %XBANDLOCK %XCBAND %XDATAPRFL %XICCID %XMONITOR %XSIM %XEPCO #XPPP #XCMUX #XSLEEP #XRESET
        %CCID %CMATT %GETACFG %GETCFG %MEAS %PDNACT %RATACT %SETACFG %SETCFG +SQNAUTOCONNECT
        +SQNBANDSEL +SQNCCID +SQNCTM +SQNMONI +SQNSSHDN",
    ),
    (
        "A command of one of several makers of cellular modems.",
        "+ZOPRT +ZPAS +ZSNT +ZCDRUN +ZSTART +ZDON +XDNS +XGAUTH +XACT +XREG +XDATACHANNEL +XIIC +XISP
        +GTRAT +GTRNDIS +GTUSBMODE +MIPCALL +MODE +NBAND +NCONFIG +NRB +NUESTATS +EGMR $QCMIP $QCMIPP
        $QCMDR $QCQNC $QCRMCALL $QCPDPCFGE $QCSIMSTAT $NWRAT _OPSYS _OWANCALL _OSSYS _OBLS *CNTI *ENAP
        *E2NAP *EPEE *MCGDEFCONT",
    ),
    (
        "A command of Espressif's Wi-Fi modules.",
        "+RST +RESTORE +CWMODE +CWMODE_CUR +CWMODE_DEF +CWLAP +CWQAP +CWDHCP +CIPSERVER +CIPSTA +UART_CUR
        +UART_DEF +MQTTCONN +MQTTPUB +MQTTSUB",
    ),
    ("A command of modems with a Rockwell chip.", "#CID #CLS #BDR #MDL #MFR #REV #UD #VLS -SDR -STE"),
];
