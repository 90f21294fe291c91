//! What machines run in: clock, console, lines, files, network and GrADS.
