//! Serial and network lines, the built-in modem and scripted far ends.
