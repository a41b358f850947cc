autocmd BufRead,BufNewFile *.rule setfiletype sgen
