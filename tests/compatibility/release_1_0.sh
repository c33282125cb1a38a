#!/usr/bin/env bash
# A script written against the commands of release 1.0.0, commit 58a1975. It uses each subcommand
# and flag, and reads only standard output and the exit status. Never edit it.
# Takes the folder that holds `intcodes` and `determinant`.
set -uo pipefail
PATH=$(cd "$1" && pwd):$PATH || exit
work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
failures=0

# expect STATUS PATTERN INPUT COMMAND...: the output must match the shell pattern.
expect() {
  local out status
  printf '%b' "$3" >input
  out=$("${@:4}" <input 2>errors)
  status=$?
  # shellcheck disable=SC2053
  [[ $status == "$1" && $out == $(printf '%b' "$2") ]] && return
  echo "line ${BASH_LINENO[0]}: '${*:4}' ended with $status and wrote: $out"
  cat errors
  failures=$((failures + 1))
}

# An object may gain keys, and give them in any order.
# expect_keys STATUS INPUT 'COMMAND' TEXT...: the output must hold each text.
expect_keys() {
  local text
  # shellcheck disable=SC2086
  for text in "${@:4}"; do expect "$1" "{*${text//[/[[]}*" "$2" $3; done
}

echo '{"type": "cr", "moduli": [101, 103, 107, 109, 113, 127], "size": 10000}' >code.json
echo '{"version": 1, "type": "cr", "moduli": [101, 103, 107, 109, 113, 127], "size": "100"}' >low.json
echo '{"type": "cr", "moduli": [11, 13, 15, 16], "size": 143} # a comment' >small.json
sent='11 39 12 62 73 110'
wrong='11 39 5 62 73 110'
echo 9000 >messages.txt
echo "? ${sent#* }" >words.txt

expect 0 '*encode*' '' intcodes --help
expect 0 '*--metric*' '' intcodes decode -h
expect 2 '' '' intcodes
expect 2 '' '' intcodes encode absent.json

expect 0 "$sent\n7 7 7 7 7 7" '9000\n7\n' intcodes encode code.json
expect 0 "$sent" '' intcodes encode code.json messages.txt
expect 0 "$sent" '9000' intcodes encode code.json -
expect 0 "$sent" "$(<code.json)" intcodes encode - messages.txt
expect 0 "$sent\n$sent" '\xef\xbb\xbf# a comment\r\n\r\n0x2328\r\n009000\r\n' intcodes encode code.json
expect 0 '7 7 7 7 7 7' '\xff\xfe7\0\n\0' intcodes encode code.json
expect 2 "$sent" '9000\n10000\n' intcodes encode code.json

expect 0 9000 '' intcodes decode code.json words.txt
expect 0 '9000\n9000' "$sent\n$wrong\n" intcodes decode code.json
expect 0 '7\n7\n7' '[7, 7, 7, 7, 7, 7]\n"7";7;7;7;7;?\n7\t7\t7\t7\t7\t7\n' intcodes decode code.json
expect 0 7 'sep=;\n7;7;7;7;7;7\n' intcodes decode code.json
expect 1 '[?]\n9000' "1 1 2 2 3 3\n$sent\n" intcodes decode code.json
expect 2 '' '1 2 3\n' intcodes decode code.json
expect 0 9000 "$wrong" intcodes decode code.json --metric weighted
expect 0 9000 "$wrong" intcodes decode code.json --metric=hamming
expect 1 '9000\n[?]' "$sent\n$wrong\n" intcodes decode code.json --detect-only
expect 0 '9000\n7' "$wrong\n7 7 1 7 7 7\n" intcodes decode code.json --interleaved
expect 0 '@(1 2|2 1)' '1 1 1 2 2 2' intcodes decode low.json --list --errors 3
expect 1 '[?]' '1 1 1 2 2 2' intcodes decode low.json --list --errors 2
expect_keys 0 "$wrong" 'intcodes decode code.json --json' '"message":"9000"' '"errors":[2]'
expect_keys 0 "$wrong" 'intcodes decode code.json --interleaved --json' '"errors":[2]'
expect_keys 0 "$wrong" 'intcodes decode code.json --list --errors 1 --json' '"messages":["9000"]'
expect_keys 1 '1 1 2 2 3 3' 'intcodes decode code.json --json' '"failure":"'

expect 0 "$sent" '' intcodes repair code.json words.txt
expect 1 "[?] [?] [?] [?] [?] 110\n$sent" '? ? ? ? ? 110\n11 39 ? 62 73 ?\n' intcodes repair code.json

expect 0 '*2145*' '' intcodes analyze small.json
expect 0 '*2145*' "$(<small.json)" intcodes analyze - --budget 100000000
expect_keys 0 '' 'intcodes analyze small.json --json' '"length":4' '"size":"143"' \
  '"amplitude":"34320"' '"rate":0.475' '"distance":"2145"' '"hamming_distance":3' \
  '"closest_messages":["' '"helper_weights":["195","165","143","143"]' \
  '"helper_sets":[[1,2],[0,2],[0,1],[0,1]]' '"locality":2.199' '"lrc_bound_log2":11.06'

# Which code the designer picks may change; what it guarantees may not.
intcodes design --length 6 --locality 2 --distance 3 --bits 9 >designed.json 2>errors
symbol='+([0-9])'
word=$(echo 123456 | intcodes encode designed.json)
expect 0 "$symbol $symbol $symbol $symbol $symbol $symbol" 123456 intcodes encode designed.json
for each in $word; do expect 0 '' '' test "$each" -lt 512; done
expect 0 123456 "? ? ${word#* * }" intcodes decode designed.json
expect 0 "$word" "? ${word#* }" intcodes repair designed.json
intcodes design --payload-bits 100 --locality 3 --distance 2 >designed.json 2>errors
largest=1267650600228229401496703205375
expect 0 $largest "$(echo $largest | intcodes encode designed.json)" intcodes decode designed.json
expect 2 '' '' intcodes design --length 4 --locality 2 --distance 9

matrix='%%MatrixMarket matrix coordinate integer general\n2 2 4\n1 1 5\n1 2 3\n2 1 7\n2 2 -4\n'
printf '%b' "$matrix" >a.mtx
expect 0 '*--workers*' '' determinant --help
expect 0 -41 '' determinant a.mtx
expect 0 -41 "$matrix" determinant - --workers 2
expect 0 -41 '' determinant a.mtx --lie 1
expect 0 -41 '' determinant a.mtx --fail 1
expect 0 -41 '' determinant a.mtx --stall 1
expect 0 -41 '' determinant a.mtx --workers 5 --lie 1 --fail 1 --stall 1
expect 0 11 '%%MatrixMarket matrix array real symmetric\n2 2\n5.0\n3\n4\n' determinant -
expect 0 -1 '%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n2 1\n' determinant -
expect 2 '' '' determinant a.mtx --workers 2 --lie 1
expect 2 '' '' determinant absent.mtx

[ $failures = 0 ]
