import sys

from benchmarks.characters import accuracy, speed

(speed if "--speed" in sys.argv else accuracy).main()
