# Shows Doxygen a public header without its private parts. Every line keeps its number.

# The first line describes the file. It takes the place of the second, which is `#pragma once`.
1{
  N
  s|^// (.*)\n#pragma once$|/// \\file\n/// \\brief \1|
}

/^namespace (intcodes::)?detail \{/,/^\}  \/\/ namespace (intcodes::)?detail/s/.*//
/^ protected:/s/protected/private/
/^ *friend struct detail::/s/.*//
/^ *explicit operator detail::/,/^  \}/s/.*//

s/detail:://g
s/std::type_identity_t<([A-Za-z]*)>/\1/g
s/\[\[[a-z_:, ]*\]\] //g
s/INTCODES_(ALWAYS_INLINE|NOINLINE|COLD) //g

# The comments are plain text, in which * multiplies and < compares.
/\/\/\/.* \* /s/ \* / \&times; /g
/\/\/\/.*\*\(/s/\*\(/\\*(/g

# The specialisations that serve structured bindings.
/^template <.*>$/{
  N
  /\nstruct std::/!{P;D}
  :more
  /\};$/!{N;b more}
  s/[^\n]//g
}
