#!/usr/bin/env bash
# A script written against the commands of release 1.2.0, commit 917d593. It uses each command and
# flag that the release adds, and reads only standard output and the exit status. Never edit it.
# Takes the folder that holds the examples.
set -uo pipefail
stored=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd) || exit
PATH=$(cd "$1" && pwd):$PATH || exit
work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
failures=0

# The functions expect and expect_keys are those of the last release's script.
eval "$(sed -n '/^expect[a-z_]*() {$/,/^}$/p' "$stored/release_1_1.sh")"

echo '{"type": "cr", "moduli": [101, 103, 107, 109, 113, 127], "size": 10000}' >code.json
echo '{"type": "cr", "moduli": [3, 5], "size": 2}' >two.json

expect 0 '11 39 12 62 73 110' '? 39 12 62 73 110' intcodes repair --check code.json
expect 1 '*' '? 39 12 62 73 111' intcodes repair --check code.json
expect 1 '*' '? 39 12 ? ? ?' intcodes repair --check code.json
expect_keys 0 '' 'intcodes analyze code.json --json' \
  '"survival":[' '"losses":5' '"patterns":"6"' '"recovered":"0"' '"exact":true'
expect_keys 0 '' 'intcodes analyze two.json --json --distribution' \
  '"distance_distribution":[' '"distance":"15"' '"hamming_distance":2' '"pairs":"1"'

# Which code the designer picks may change; its guarantees may not.
# survives 'FLAGS' FIELDS: the designed code decodes a word of which those fields are lost.
survives() {
  # shellcheck disable=SC2086
  intcodes design $1 >designed.json 2>errors
  local word i
  read -ra word < <(echo 100 | intcodes encode designed.json)
  for i in "${@:2}"; do word[i]='?'; done
  expect 0 100 "${word[*]}" intcodes decode designed.json
}
survives '--length 6 --distance 3' 0 1
survives '--moduli 13,17,19,23 --distance 3' 2 3
survives '--length 10 --locality 4 --distance 4 --maximal' 0 1 5 6
survives '--moduli 1009,1213,1427,1601,1811,2003 --locality 2 --distance 3 --maximal' 0 1 3
survives '--moduli 37,41,47,23,31,50 --weighted-distance 35650' 0 1
survives '--moduli 37,41,47,23,31,50 --weighted-distance 35650 --weighted-locality 2.343' 0 1
expect 2 '' '' intcodes design --moduli 3,5,7 --weighted-distance 3 --maximal
expect 2 '' '' intcodes design --length 6 --weighted-distance 3

# A = (5 3; 7 -4), the column B = (1; 2), and a matrix of rank 1 with a fraction and a decimal.
printf '2 2 M\n1 1 5\n1 2 3\n2 1 7\n2 2 -4\n0 0 0\n' >a.sms
printf '2 1 M\n1 1 1\n2 1 2\n0 0 0\n' >b.sms
wide='2 3 Q\n1 1 2\n1 3 1/3\n2 1 1.5\n2 3 0.25\n0 0 0\n'
printf '%b' "$wide" >wide.sms
form='1 1 1\n1 3 1/6'

expect 0 -41 '' determinant a.sms --workers 3 --faulty 1 --unlucky 1
expect 0 '10/41\n-3/41' '' solve a.sms b.sms --workers 5 --faulty 2 --lie 1 --unlucky 2
expect 0 '*--unlucky*' '' rref --help
expect 0 "$form" "$wide" rref -
expect 0 "$form" '' rref wide.sms --workers 5 --lie 1 --fail 1 --stall 1 --faulty 1 --unlucky 1
expect 2 '' '' rref

# Journals that the release wrote. Each opens for its own job, and for no other.
for name in determinant solve rref; do cat "$stored/release_1_2_$name.journal" >$name.journal; done
expect 2 '' '' rref a.sms --journal rref.journal
expect 2 '' '' determinant a.sms --journal solve.journal
expect 0 -41 '' determinant a.sms --journal determinant.journal
expect 0 '10/41\n-3/41' '' solve a.sms b.sms --journal solve.journal
expect 0 "$form" '' rref wide.sms --journal rref.journal

[ $failures = 0 ]
