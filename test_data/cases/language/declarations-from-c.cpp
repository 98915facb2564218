// What C headers and code in their style rely on.
// flags: -std=c++20

typedef void Nothing;
int now(Nothing);
int (*clock)(Nothing) = now;
int started = now() + clock();

typedef int Handler(int);
Handler on_signal;
int on_signal(int number) { return number; }
int handled = on_signal(2);

unsigned long fill(int rows, int columns) {
  int grid[rows][columns];
  for (int& cell : grid[0]) cell = 0;
  return sizeof(grid);
}
