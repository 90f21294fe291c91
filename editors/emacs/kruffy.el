;;; kruffy.el --- Modes for Kruffy's dialects, served by Eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Put this file on `load-path' and (require 'kruffy).  Eglot is part of Emacs 29 and later.

;;; Code:

(require 'eglot)

(defmacro kruffy--define-mode (dialect title start end files)
  "Define the mode of DIALECT, shown as TITLE, for the names that FILES matches.
START and END enclose a comment."
  (let ((mode (intern (format "kruffy-%s-mode" dialect))))
    `(progn
       (define-derived-mode ,mode prog-mode ,title
         (setq-local comment-start ,start comment-end ,end comment-style 'plain
                     indent-tabs-mode nil)
         (eglot-ensure))
       (add-to-list 'auto-mode-alist '(,files . ,mode))
       (add-to-list 'eglot-server-programs '((,mode :language-id ,dialect) "kruffy" "lsp")))))

;; Start of what is generated from the registry of dialects.
(kruffy--define-mode "fido" "Fido" "; " "" "\\(\\.scr\\)\\'")
(kruffy--define-mode "wais" "WAISStation" "(" ")" "\\(\\.wais\\|\\.proc\\)\\'")
(kruffy--define-mode "grads" "GrADS" "* " "" "\\(\\.gs\\|\\.gsf\\)\\'")
(kruffy--define-mode "wart" "WART" "! " "" "\\(\\.wart\\|/Wart\\.ini\\)\\'")
(kruffy--define-mode "alephino" "Alephino" "// " "" "\\(\\.alephino\\|/mabscript\\.txt\\|/marcscript\\.txt\\|/mabfield\\.txt\\|/marcfield\\.txt\\)\\'")
(kruffy--define-mode "grads-ctl" "GrADS descriptor" "* " "" "\\(\\.ctl\\|\\.ddf\\|\\.xdf\\)\\'")
(kruffy--define-mode "chat" "chat" "# " "" "\\(\\.chat\\|/chatscripts/[^/]+\\)\\'")
;; End of what is generated.

(provide 'kruffy)
;;; kruffy.el ends here
