// SYNTAX TEST "source.grads-ctl"
* a remark
//^^^^^^^^ comment.line.grads-ctl
  DSET ^rain_%y4.nc
//^^^^ keyword.control.grads-ctl
//      ^^^^^ string.unquoted.grads-ctl - constant.character.escape.grads-ctl
//           ^^^ constant.character.escape.grads-ctl
  ydef 3 linear -10 10
//^^^^ keyword.control.grads-ctl
//       ^^^^^^ support.constant.grads-ctl
//              ^^^ constant.numeric.grads-ctl
vars 1
  PR=>index 0 t,y,x Rain levels
//  ^^ keyword.operator.grads-ctl
//    ^^^^^ variable.other.grads-ctl
//                  ^^^^^^^^^^^ string.unquoted.grads-ctl
  endvars
//^^^^^^^ keyword.control.grads-ctl
