// SYNTAX TEST "source.grads"
* it's a remark
//^^^^^^^^^^^^^ comment.line.grads
  * not a remark
//^^^^^^^^^^^^^^ invalid.illegal.indented-comment.grads
  function area(side)
//^^^^^^^^ keyword.control.grads
//         ^^^^ entity.name.function.grads
  x.i = 2 * math_log10(1.5e3);* why
//^^^ variable.other.grads
//        ^ keyword.operator.grads - comment.line.grads
//          ^^^^^^^^^^ support.function.grads
//                     ^^^^^ constant.numeric.grads
//                            ^^^^^ comment.line.grads
  IF (rc); say 'it''s;* on' area(1); endif
//^^ keyword.control.grads
//    ^^ variable.language.grads
//         ^^^ keyword.other.grads
//             ^^^^^^^^^^^^ string.quoted.single.grads
//                ^^ constant.character.escape.grads
//                          ^^^^ entity.name.function.grads
//                                   ^^^^^ keyword.control.grads
  say = '' SUBWRD(exit)
//^^^ variable.other.grads
//         ^^^^^^ - support.function.grads string.quoted.single.grads
//                ^^^^ variable.other.grads
