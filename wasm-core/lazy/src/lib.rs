//! Marks where the page's WebAssembly may be cut into parts that are fetched when they are first needed.
//!
//! In a release, `app/site` moves into a part of its own all the code and data that can be reached *only* through the
//! [`lazy!`] values of that part's name. One use from anywhere else keeps it in the main module. Other builds are not
//! split, and there every such value is ready at once.

#[cfg(feature = "split")]
#[doc(hidden)]
pub use wasm_split_helpers;

/// `lazy!(part, Type, value)` is a future of `Option<Type>`: the value, once its part has been fetched. It gives none if
/// that fails, and the next use tries again. The value is a pointer to a static or a function.
#[cfg(feature = "split")]
#[macro_export]
macro_rules! lazy {
    ($part:ident, $type:ty, $value:expr) => {{
        use $crate::wasm_split_helpers::{SplitLoaderError, wasm_split};
        #[wasm_split($part, fallible, wasm_split_path = $crate::wasm_split_helpers)]
        fn $part() -> Result<$type, SplitLoaderError> {
            Ok($value)
        }
        async { $part().await.ok() }
    }};
}

/// `lazy!(part, Type, value)` is a future of `Option<Type>`. In this build it is ready at once.
#[cfg(not(feature = "split"))]
#[macro_export]
macro_rules! lazy {
    ($part:ident, $type:ty, $value:expr) => {
        ::core::future::ready(Some::<$type>($value))
    };
}
