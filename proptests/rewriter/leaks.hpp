#pragma once

#ifdef KILN_SANITIZED
#include <sanitizer/lsan_interface.h>
#endif

namespace kiln::proptests {

/// A machine that throws gives up the terms in its registers. LeakSanitizer overlooks what is
/// allocated while one of these lives, so a run that may fail is given copies made in its time.
#ifdef KILN_SANITIZED
using LeaksAllowed = __lsan::ScopedDisabler;
#else
struct [[maybe_unused]] LeaksAllowed {};
#endif

}  // namespace kiln::proptests
