// The baseline for compile time: only multiplies and divides cpp_ints.
#include <boost/multiprecision/cpp_int.hpp>

int main(int argc, char** /*argv*/) {
  const boost::multiprecision::cpp_int a = argc;
  const boost::multiprecision::cpp_int b = a * a * 9000;
  return b / a == 9000 ? 0 : 1;
}
