// This library's first release. It is compiled against that release's headers, in a namespace of
// its own.
#include "../scenarios.hpp"

namespace bench {
namespace {

const bool installed = (first_release() = this_release()).batches &&
                       versions().emplace("intcodes 1.0", "(commit 58a1975)").second;

}  // namespace
}  // namespace bench
