@echo off
rem The script `run` for Windows, by way of python.org's launcher if there is one.
setlocal
set "python=python"
where /q py && set "python=py -3"
%python% "%~dp0run" %*
