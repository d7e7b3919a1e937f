# One script a line. Each must give what tclsh gives, or fail where it fails.
set a 1; set b $a$a; list $b ${b}x $::tcl_platform(platform) $ a$
set a(x) 1; set i x; list $a($i) $a([set i]) ${a(x)} "$a(x)(y)"
set a 1; set a(x) 2
set a(x) 1; set a
set a 1; unset a; info exists a
unset nothing
unset -nocomplain nothing
set a(1) x; set a(2) y; unset a(1); list [array size a] [array get a] [array exists a] [array exists b]
array set a {x 1 y 2 xx 3}; array unset a y; list [lsort [array names a]] [array names a ?x]
array set a {x}
array set a {}; list [array exists a] [array unset a] [array exists a]
incr n; incr n 0x10; incr n -2
set n 1.5; incr n
set n 010; incr n
append s a b; set t $s; append s c; append t d; list $s $t
lappend l a {b c}; set m $l; lappend l #; lappend m {}; append l " x"; lappend l y; list $l $m
set l " a   b "; list [lappend l] [lappend l c]
if 0 {list a} elseif {1 > 2} then {list b} else {list c}
if 0 {list a} {list b}
if {"yes"} then {list a}
if {"maybe"} {list a}
if 0 {list a} else
if 0 {list a}
for {set i 0} {$i < 9} {incr i} {if {$i == 2} continue; if {$i == 5} break; lappend r $i}; set r
set i 0; while {[incr i] < 4} {append r $i}; set r
foreach {a b} {1 2 3} c {x y z w} {lappend r $a/$b/$c}; set r
foreach {} {1} {}
switch b {a {list 1} b - c {list 2} default {list 3}}
switch -glob -- abc {x* {list 1} a?[b-d] {list 2}}
switch -nocase Q q {list 1} default {list 2}
switch -regexp ab12 {{^\d} {list 1} {\d+$} {list 2}}
switch z {default {list 1} y {list 2}}
switch z {a}
proc f {a {b 2} args} {list $a $b $args}; list [f 1] [f 1 3] [f 1 3 4 {5 6}]
proc f {a} {}; f
proc f {n} {expr {$n < 2 ? 1 : $n * [f [expr {$n - 1}]]}}; f 20
proc f {} {foreach i {1 2} {return $i}; return 3}; f
proc f {} {break}; while 1 {f}
proc f {} {return -code break}; while 1 {f}; list done
proc f {} {return -code error oops}; list [catch f m] $m
proc f {} {global g1; set g1 5; set ::g2 6}; f; list $::g1 $::g2
proc f {name} {upvar $name v; incr v}; set x 1; set a(k) 5; f x; f a(k); f y; list $x $a(k) $y
proc f {} {foreach n {x y} {upvar 1 $n v; set v $n}}; f; list $x $y
proc f {} {set v 1; upvar x v}; f
proc f {s} {uplevel 1 $s}; set x 1; f {incr x}; set x
uplevel #0 {set g3 7}; upvar #0 g3 v; set v
list [catch {error boom} m] $m [catch break] [catch continue] [catch {return 4} m] $m [catch {list a} m] $m
eval list a {b c} { {d e} }
list {*}{a {b c}} {*}{} {*}[list d e] {*} x
{*}{list a} b
set a 1; list [subst {$a [set a] \x41}] [subst -nocommands {$a [x]}] [subst -novariables -nobackslashes {$a \n "}]
format {%d %5d %-5d| %05d %+d % d %.3d %i %u %hd} 1 2 3 -4 5 6 7 0x10 -1 65535
format {%x %X %#x %#X %08x %#010x %o %#o %b %#b %lx %#x %#o} 255 255 255 255 255 255 8 8 5 5 -1 0 0
format {%s %5s %-5s| %.2s %05s %c %% %*d %-*d| %.*f} a b c def g 65 4 1 3 2 2 3.14159
format {%f %.0f %e %.2E %g %g %g %G %#g %08.2f %-8.2f| %f} 1.5 2.5 1234.5 0.001 100000 1000000 0.0001 1e-10 1.5 -3.14159 2 Inf
format {%2$s %1$s} a b
format {"\"/dev/ser%d\""} 3
format {%-05d|%-05s|} 3 a
format %d 1.5
format %d
format %y 1
format %
list [scan "12 0x1f abc 1.5" "%d %x %s %f" a b c d] $a $b $c $d
list [scan A %c] [scan 1234 %2d%2d] [scan a=7 a=%d] [scan x %d] [scan "" %d] [scan "" %d v] [scan "1 2" "%*d %d"] [scan 010 %d]
list [string length héllo] [string index héllo 1] [string index abc end-1] [string index abc 7] [string index abc -1]
list [string range abcdef 1 end-2] [string range abc -5 9] [string range abc 2 1] [string range abcdef 1+1 5-1]
string index abc x
list [string compare a b] [string compare -nocase B a] [string equal -length 2 abc abd] [string equal a A]
list [string first b abcb] [string first b abcb 2] [string last b abcb] [string last b abcb 2] [string first {} a] [string first é aéé 2]
list [string map {a 1 ab 2 b {}} abcab] [string map -nocase {A x} aA] [string map {{} x} ab]
list [string match i*86 i686] [string match -nocase A? ab] [string match {\*} *] [string match {[c-a]*} bz] [string match *a*b ac]
list [string repeat ab 3] [string repeat a -1] [string reverse aéb] [string replace abcd 1 2 X] [string replace abcd 3 1 X] [string cat a b]
list [string toupper aé] [string tolower ABC 1] [string totitle hELLO] [string toupper abcd 1 2] [string len abc]
list [string trim "  a b\n"] [string trimleft xxaxx x] [string trimright 1.500 0.]
foreach c {integer double boolean true false alpha alnum digit xdigit upper lower space wordchar list} {foreach s {{} 1 08 0x1F { 2 } 1e3 4294967296 Yes of o a_b AB \{} {append r [string is $c $s][string is $c -strict $s]}}; set r
list [llength {a {b c} "d e"}] [lindex {a {b c}} 1 0] [lindex {a {b c}} {1 1}] [lindex {a b} end] [lindex {a b} 5] [lindex {a  b}]
llength "a {b"
list [lrange {a b c d} 1 end-1] [lrange {a b} 1 0] [linsert {a b} end c] [linsert {a b} 1 x y] [linsert {a b} end-1 x]
list [lreplace {a b c} 1 1] [lreplace {a b c} 1 end x y] [lreplace {a b c} 1 0 x] [lreverse {a {b c}}] [lrepeat 2 a #]
list [lassign {1 2 3} a b] $a $b [lassign 1 a b] $b
list [lsearch {a b c} b] [lsearch {ab cb} c*] [lsearch -exact {a *} *] [lsearch -all {a b a} a] [lsearch -inline -not {a b} a] [lsearch {} a]
list [lsort {b A c}] [lsort -integer {10 9 0x1}] [lsort -real -decreasing {1.5 2 1}] [lsort -unique -nocase {a B A}]
lsort -integer {1 x}
list [concat { a } {} {b  c}] [concat] [join {a {b c}} ,] [join {a b}] [split a,b,,c ,] [split "a b\tc"] [split aéb {}] [split {}]
list [regexp {(\w+)=(\d*)(x)?} "k=12" all k v x] $all $k $v $x [regexp -nocase ^A abc] [regexp -all a banana] [regexp -inline {a|ab} abc]
list [regsub -all {[^a-z]} a-b.c _] [regsub {(a)(b)} abab {\2\1&\&}] [regsub -all a banana o r] $r
puts -nonewline stderr {}
expr {-9223372036854775808}
expr {9223372036854775807 == 9223372036854775807.0}
list [expr {int(log10(1000))}] [expr {log10(1e15)}] [expr {pow(2, 10)}] [expr {isqrt(17)}] [expr {sqrt(2)}] [expr 1e16] [expr 1e17] [expr 1e-5] [expr 1e-4]
list [expr {0 && [error no]}] [expr {1 || $none}] [expr {1 ? 2 : [error no]}] [expr 1 + 2 {* 3}] [expr {1eq 1}]
expr {1 +}
expr {(1}
expr {1 2}
expr {}
expr {abc}
expr {08}
expr {max()}
expr {$}
