//! SVG and PNG figures of series, curves and fields.
