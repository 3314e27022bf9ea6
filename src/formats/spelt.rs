//! Enums whose variants are spelt in a syntax as they are in Rust.

macro_rules! spelt_enum {
    ($(#[$doc:meta])* $name:ident: $($variant:ident)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum $name {
            $($variant,)*
        }

        impl $name {
            /// The variant with this name, in any case.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($variant) => Some(Self::$variant),)*
                    _ => [$(Self::$variant),*].into_iter().find(|known| known.name().eq_ignore_ascii_case(name)),
                }
            }

            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($variant),)*
                }
            }
        }
    };
}

pub(super) use spelt_enum;
