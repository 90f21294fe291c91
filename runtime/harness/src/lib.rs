//! Test files for scripts: running, recording and coverage.
