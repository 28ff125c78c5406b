/// Owns the methods of `bool`, of which there are none yet.
#[defines_primitive(bool)]
module std::bool;
