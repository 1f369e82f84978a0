//! Ghelichi and Kamrin's three methods for the paths of en-passant cracks.
