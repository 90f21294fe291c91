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
  'set lev 850 'top; say 'set lev 850'
// ^^^ keyword.other.command.grads
//     ^^^ keyword.other.option.grads
//         ^^^ constant.numeric.grads
//              ^^^ variable.other.grads - string.quoted.single.grads
//                        ^^^^^^^^^^^ string.quoted.single.grads - keyword.other.command.grads constant.numeric.grads
  'd ave(temp,t='first',t=4);wind'
// ^ keyword.other.command.grads
//   ^^^ support.function.grid.grads
//       ^^^^ variable.other.property.grads
//            ^ variable.parameter.dimension.grads
//               ^^^^^ variable.other.grads
//                        ^ constant.numeric.grads
//                           ^^^^ variable.other.property.grads
