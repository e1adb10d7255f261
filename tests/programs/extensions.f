! The statements and spellings that later compilers added.
      program extensions
      implicit none
      integer i, j, factorial
      integer a_name_of_sixty_three_characters_which_is_the_most_that_is
     &_okay
      integer primes(3) /2, 3, 5/, total /0/
      character*12 text  ! it's a comment, "quotes" and all
      text = "say ""hi"" !'"
      print *, text, 'isn''t' // "!"
      a_name_of_sixty_three_characters_which_is_the_most_that_is_okay=1
      print *,
     &a_name_of_sixty_three_characters_which_is_the_most_that_is_okay
      do i = 1, 10
         if (i == 2) cycle
         if (i >= 5) exit
         j = 0
         do while (j < i)
            j = j + 1
            if (j /= 2) cycle
            total = total + 100
         end do
         total = total + j
      enddo
      print *, i, total, i <= 5, i > 5, primes
      do 10 while (total > 3)
         total = total/4
   10 continue
      do
         total = total*2
         if (total .gt. 50) exit
      end do
      do 20 i = 1, 3
         if (i == 2) go to 20
         write (*, '(i3, $)') i
   20 end do
      write (*, '(i4, o6, z4.3)') total, total, total
      print *, factorial(10), i*-2, .true. .xor. .true.
      call hanoi(2, 'a', 'b', 'c')
      call count_down(2)
      call again(1)
      end program extensions

      recursive integer function factorial(n) result(product)
      product = 1
      if (n > 1) product = n*factorial(n - 1)
      end function

      recursive subroutine hanoi(n, from, to, spare)
      character from, to, spare
      if (n == 0) return
      call hanoi(n - 1, from, spare, to)
      print *, n, from // '>' // to
      call hanoi(n - 1, spare, to, from)
      end subroutine hanoi

      recursive subroutine again(n)
      if (n > 0) call with_zero(again)
      print *, 'again', n
      end

      subroutine with_zero(action)
      call action(0)
      end

! Each call has its own locals, except those that are saved.
      recursive subroutine count_down(n)
      integer own(2), calls
      data calls /0/
      calls = calls + 1
      do i = 1, 2
         own(i) = 10*n + i
         if (n > 0) call count_down(n - 1)
      end do
      print *, own, calls
      end
C| say "hi" !' isn't!|
C|           1|
C|           5         208 T F           2           3           5|
C|  1  3  96   140 060|
C|     3628800          -8 F|
C|           1 a>c|
C|           2 a>b|
C|           1 c>b|
C|           1           2           3|
C|           1           2           4|
C|          11          12           4|
C|           1           2           6|
C|           1           2           7|
C|          11          12           7|
C|          21          22           7|
C| again           0|
C| again           1|
