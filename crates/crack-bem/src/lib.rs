//! Error-controlled boundary elements for straight, kinked and curved cracks.
