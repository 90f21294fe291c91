//! Library records: ISO 2709, MARCXML, MAB2 and Aleph sequential.
